#pragma once

#include <QFrame>

#include <functional>

class QLabel;
class QPushButton;

namespace ringdown {

/// Tells the user something without stopping them, and may offer a remedy. Hidden while it has nothing to say.
class NoticeBar : public QFrame {
    Q_OBJECT
public:
    explicit NoticeBar(QWidget* parent = nullptr);

    void inform(const QString& text, const QString& offer = {}, std::function<void()> remedy = {});
    void complain(const QString& text);
    void dismiss();
    /// Dismisses this text, and leaves any other.
    void withdraw(const QString& text);
    QString text() const;

private:
    QLabel* label_;
    QPushButton* offer_;
    std::function<void()> remedy_;
};

} // namespace ringdown
