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

    void inform(const QString& text);
    void complain(const QString& text);
    /// Complains of whatever the job throws. False if it did throw.
    bool attempt(const std::function<void()>& job);
    /// Adds a button to the present notice.
    void offer(const QString& words, std::function<void()> remedy);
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
