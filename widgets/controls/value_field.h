#pragma once

#include <QLineEdit>

namespace ringdown {

/// Shows a value, and takes another. A click selects all of it, and Esc drops what was typed. Return and Esc hand the
/// keys back to the window, so that they play again.
class ValueField : public QLineEdit {
    Q_OBJECT
public:
    static constexpr int usualWidth = 76;

    explicit ValueField(QWidget* parent = nullptr);

    /// It waits for any typing to end.
    void display(const QString& value);

signals:
    /// Answer with display(), or the last value comes back.
    void typed(const QString& text);

protected:
    bool event(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void focusInEvent(QFocusEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;

private:
    void finish();

    QString value_;
    bool justClicked_ = false;
};

} // namespace ringdown
