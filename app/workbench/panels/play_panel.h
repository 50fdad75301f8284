#pragma once

#include "app/workbench/workbench.h"

class QPushButton;

namespace ringdown {

/// How the bank is struck: the exciter, the response to the keys, and the variation from hit to hit.
class PlayPanel : public QWidget {
    Q_OBJECT
public:
    explicit PlayPanel(Workbench& bench);

private:
    QWidget* makeDrivers();
    void chooseExciterSound();
    void setExciterSound(const std::shared_ptr<const Sound>& sound, const QString& name);

    Workbench& bench_;
    QPushButton* soundButton_ = nullptr;
    Worker reader_;
};

} // namespace ringdown
