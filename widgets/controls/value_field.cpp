#include "widgets/controls/value_field.h"

#include <QKeyEvent>

#include <utility>

namespace ringdown {

ValueField::ValueField(QWidget* parent) : QLineEdit(parent) {
    setAlignment(Qt::AlignRight);
    connect(this, &QLineEdit::editingFinished, this, &ValueField::finish);
}

void ValueField::display(const QString& value) {
    value_ = value;
    if (!isModified() && text() != value)
        setText(value);
}

void ValueField::finish() {
    if (!isModified())
        return;
    const QString entry = text().trimmed();
    setText(value_);
    emit typed(entry);
}

bool ValueField::event(QEvent* event) {
    if (event->type() == QEvent::ShortcutOverride && static_cast<QKeyEvent*>(event)->key() == Qt::Key_Escape) {
        event->accept();
        return true;
    }
    return QLineEdit::event(event);
}

void ValueField::keyPressEvent(QKeyEvent* event) {
    const bool escape = event->key() == Qt::Key_Escape;
    if (escape && isModified())
        setText(value_);
    else
        QLineEdit::keyPressEvent(event);
    if ((escape || event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) && hasFocus() && parentWidget())
        parentWidget()->setFocus();
}

void ValueField::focusInEvent(QFocusEvent* event) {
    justClicked_ = event->reason() == Qt::MouseFocusReason;
    QLineEdit::focusInEvent(event);
}

void ValueField::mouseReleaseEvent(QMouseEvent* event) {
    QLineEdit::mouseReleaseEvent(event);
    if (std::exchange(justClicked_, false) && !hasSelectedText())
        selectAll();
}

} // namespace ringdown
