#pragma once

#include <QDialog>

class QListWidget;
class QTextBrowser;

namespace ringdown {

/// The pages of docs/, which are built into the program.
class HelpWindow : public QDialog {
    Q_OBJECT
public:
    explicit HelpWindow(QWidget* parent);

    /// As in "tutorial.md".
    void showPage(const QString& name);

private:
    void polishPage();

    QListWidget* pages_;
    QTextBrowser* text_;
};

} // namespace ringdown
