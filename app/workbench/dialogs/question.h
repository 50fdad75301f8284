#pragma once

#include <QMessageBox>

namespace ringdown {

/// A button of a question. With no words it has its usual ones.
struct Answer {
    QMessageBox::StandardButton button;
    QString words;
};

/// Asks in plain text, so that a file's name stays as it is. The first answer is the default.
QMessageBox::StandardButton ask(QWidget* parent, const QString& title, const QString& question,
                                const std::vector<Answer>& answers);

/// Asks whether to replace files. Cancel is the default.
bool askToReplace(QWidget* parent, const QString& question);

} // namespace ringdown
