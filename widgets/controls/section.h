#pragma once

#include <QWidget>

class QHBoxLayout;
class QToolButton;
class QVBoxLayout;

namespace ringdown {

/// A titled group of controls that folds away.
class Section : public QWidget {
    Q_OBJECT
public:
    enum class State { Folded, Open };

    explicit Section(const QString& title, State state = State::Open, QWidget* parent = nullptr);

    void add(QWidget* widget);
    /// Side by side, sharing the width.
    void addRow(std::initializer_list<QWidget*> widgets);
    void addBesideTitle(QWidget* widget);
    bool isOpen() const;
    void setOpen(bool open);

private:
    QToolButton* title_;
    QHBoxLayout* head_;
    QVBoxLayout* body_;
};

} // namespace ringdown
