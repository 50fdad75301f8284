#pragma once

#include "app/workbench/workbench.h"

namespace ringdown {

/// What the window shows with nothing open: what to do, some examples, and the recent files.
class WelcomePage : public QWidget {
    Q_OBJECT
public:
    explicit WelcomePage(Workbench& bench);

    void setRecentFiles(const QStringList& paths);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QWidget* links(const QString& title, const QList<std::pair<QString, QString>>& namesAndPaths);

    Workbench& bench_;
    QWidget* recent_;
};

} // namespace ringdown
