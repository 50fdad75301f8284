#include "app/workbench/dialogs/help_window.h"

#include "widgets/style/theme.h"

#include <QDir>
#include <QHBoxLayout>
#include <QListWidget>
#include <QTextBlock>
#include <QTextBrowser>
#include <QTextTable>

namespace ringdown {
namespace {

/// Shrinks wide pictures smoothly, to the width of the text.
class ManualBrowser : public QTextBrowser {
public:
    QVariant loadResource(int type, const QUrl& name) override {
        QVariant resource = QTextBrowser::loadResource(type, name);
        if (type != QTextDocument::ImageResource)
            return resource;
        constexpr int widest = 720;
        QImage image = QImage::fromData(resource.toByteArray());
        if (image.width() > widest) {
            image = image.scaledToWidth(qRound(widest * devicePixelRatioF()), Qt::SmoothTransformation);
            image.setDevicePixelRatio(devicePixelRatioF());
        }
        return image;
    }
};

} // namespace

HelpWindow::HelpWindow(QWidget* parent) : QDialog(parent), pages_(new QListWidget), text_(new ManualBrowser) {
    setWindowTitle(tr("Ringdown manual"));
    resize(1020, 680);
    pages_->setAccessibleName(tr("Pages"));
    pages_->setFixedWidth(220);
    pages_->setSpacing(3);
    pages_->setWordWrap(true);
    text_->setAccessibleName(tr("Page"));
    text_->setOpenExternalLinks(true);
    QFont reading = font();
    reading.setPointSizeF(10.5);
    text_->setFont(reading);
    auto* row = new QHBoxLayout(this);
    row->addWidget(pages_);
    row->addWidget(text_, 1);

    QStringList names{"tutorial.md", "window.md"};
    names += QDir(":/docs").entryList({"*.md"});
    names.removeDuplicates();
    for (const QString& name : names) {
        QFile file(":/docs/" + name);
        if (file.open(QIODevice::ReadOnly))
            (new QListWidgetItem(QString(file.readLine()).remove('#').remove('`').trimmed(), pages_))
                ->setData(Qt::UserRole, name);
    }
    connect(pages_, &QListWidget::currentItemChanged, this,
            [this](const QListWidgetItem* item) { showPage(item->data(Qt::UserRole).toString()); });
    connect(text_, &QTextBrowser::sourceChanged, this, &HelpWindow::polishPage);
}

void HelpWindow::showPage(const QString& name) {
    text_->setSource(QUrl("qrc:/docs/" + name), QTextDocument::MarkdownResource);
    show();
    raise();
}

void HelpWindow::polishPage() {
    const QSignalBlocker quiet(pages_);
    for (int row = 0; row < pages_->count(); ++row)
        if (pages_->item(row)->data(Qt::UserRole) == text_->source().fileName())
            pages_->setCurrentRow(row);

    // Qt sets Markdown very tightly.
    QTextDocument* page = text_->document();
    page->setDocumentMargin(18);
    for (QTextBlock block = page->begin(); block.isValid(); block = block.next()) {
        QTextBlockFormat format = block.blockFormat();
        if (format.headingLevel() > 0) {
            format.setTopMargin(20);
            format.setBottomMargin(6);
            QTextCursor(block).setBlockFormat(format);
        }
    }
    for (QTextFrame* frame : page->rootFrame()->childFrames())
        if (auto* table = qobject_cast<QTextTable*>(frame)) {
            QTextTableFormat format = table->format();
            format.setBorderCollapse(true);
            format.setBorder(1);
            format.setBorderBrush(theme::outline);
            format.setCellPadding(5);
            table->setFormat(format);
        }
}

} // namespace ringdown
