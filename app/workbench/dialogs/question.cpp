#include "app/workbench/dialogs/question.h"

#include <QCoreApplication>
#include <QPushButton>

namespace ringdown {

QMessageBox::StandardButton ask(QWidget* parent, const QString& title, const QString& question,
                                const std::vector<Answer>& answers) {
    QMessageBox box(parent);
    box.setWindowTitle(title);
    box.setTextFormat(Qt::PlainText);
    box.setText(question);
    for (const Answer& answer : answers) {
        QPushButton* button = box.addButton(answer.button);
        if (!answer.words.isEmpty())
            button->setText(answer.words);
    }
    box.setDefaultButton(answers.front().button);
    return static_cast<QMessageBox::StandardButton>(box.exec());
}

bool askToReplace(QWidget* parent, const QString& question) {
    const QString replace = QCoreApplication::translate("ringdown::Question", "Replace");
    return ask(parent, replace, question, {{QMessageBox::Cancel}, {QMessageBox::Yes, replace}}) == QMessageBox::Yes;
}

} // namespace ringdown
