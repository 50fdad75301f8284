#include "widgets/controls/section.h"

#include "widgets/style/theme.h"

#include <QBoxLayout>
#include <QToolButton>

namespace ringdown {

Section::Section(const QString& title, State state, QWidget* parent)
    : QWidget(parent), title_(new QToolButton), head_(new QHBoxLayout), body_(new QVBoxLayout) {
    title_->setText(title);
    title_->setCheckable(true);
    title_->setChecked(state == State::Open);
    title_->setIconSize({13, 13});
    title_->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    title_->setFocusPolicy(Qt::TabFocus);
    theme::setRole(title_, "heading");
    head_->addWidget(title_);
    head_->addStretch();

    auto* content = new QWidget;
    content->setLayout(body_);
    body_->setContentsMargins(4, 0, 0, 6);
    body_->setSpacing(4);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(0, 0, 0, 0);
    column->setSpacing(2);
    column->addLayout(head_);
    column->addWidget(content);

    const auto unfold = [this, content](bool open) {
        title_->setIcon(theme::icon(open ? "down" : "right"));
        content->setVisible(open);
    };
    connect(title_, &QToolButton::toggled, this, unfold);
    unfold(isOpen());
}

void Section::add(QWidget* widget) {
    body_->addWidget(widget);
}

void Section::addRow(std::initializer_list<QWidget*> widgets) {
    auto* row = new QHBoxLayout;
    for (QWidget* widget : widgets)
        row->addWidget(widget, 1);
    body_->addLayout(row);
}

void Section::addBesideTitle(QWidget* widget) {
    head_->addWidget(widget);
}

bool Section::isOpen() const {
    return title_->isChecked();
}

void Section::setOpen(bool open) {
    title_->setChecked(open);
}

} // namespace ringdown
