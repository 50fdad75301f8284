#include "widgets/controls/slider.h"

#include "widgets/style/theme.h"

#include <QMouseEvent>
#include <QPainter>

namespace ringdown {
namespace {

constexpr double handleRadius = 5.5;
constexpr double sliderInset = handleRadius + 3;

} // namespace

Slider::Slider(QWidget* parent) : QSlider(Qt::Horizontal, parent) {
    setRange(0, steps);
    setSingleStep(steps / 100);
    setPageStep(steps / 10);
}

void Slider::setRestingValue(int value) {
    restingValue_ = value;
    update();
}

double Slider::pixelOf(double value) const {
    return sliderInset + (width() - 2 * sliderInset) * value / steps;
}

double Slider::valueAt(double pixel) const {
    return (pixel - sliderInset) / (width() - 2 * sliderInset) * steps;
}

void Slider::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const double y = height() / 2.0;
    const QPointF handle(pixelOf(value()), y);
    painter.setPen(QPen(theme::outline, 3, Qt::SolidLine, Qt::RoundCap));
    painter.drawLine(QPointF(pixelOf(0), y), QPointF(pixelOf(steps), y));
    painter.setPen(QPen(isEnabled() ? theme::accent : theme::faint, 3, Qt::SolidLine, Qt::RoundCap));
    painter.drawLine(QPointF(pixelOf(restingValue_), y), handle);
    painter.setPen(hasFocus() ? QPen(theme::faded(theme::accent, 0.7), 3) : QPen(Qt::NoPen));
    painter.setBrush(isEnabled() ? theme::text : theme::faint);
    painter.drawEllipse(handle, handleRadius, handleRadius);
}

void Slider::mousePressEvent(QMouseEvent* event) {
    if (event->button() != Qt::LeftButton)
        return;
    mouseX_ = event->position().x();
    handleX_ = pixelOf(value());
    setSliderDown(true);
    if (std::abs(mouseX_ - handleX_) > handleRadius) {
        handleX_ = mouseX_;
        setValue(qRound(valueAt(handleX_)));
    }
}

void Slider::mouseMoveEvent(QMouseEvent* event) {
    if (!event->buttons().testFlag(Qt::LeftButton))
        setSliderDown(false); // a dialog has taken the release
    if (!isSliderDown())
        return;
    const double moved = event->position().x() - std::exchange(mouseX_, event->position().x());
    handleX_ += event->modifiers().testFlag(Qt::ShiftModifier) ? moved / 8 : moved;
    setValue(qRound(valueAt(handleX_)));
}

void Slider::mouseReleaseEvent(QMouseEvent* /*event*/) {
    setSliderDown(false);
}

void Slider::mouseDoubleClickEvent(QMouseEvent* /*event*/) {
    emit resetRequested();
}

bool Slider::event(QEvent* event) {
    // Delete would otherwise reach the window, and delete modes.
    if (event->type() == QEvent::ShortcutOverride && static_cast<QKeyEvent*>(event)->key() == Qt::Key_Delete) {
        event->accept();
        return true;
    }
    return QSlider::event(event);
}

void Slider::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Delete)
        emit resetRequested();
    else
        QSlider::keyPressEvent(event);
}

void Slider::wheelEvent(QWheelEvent* event) {
    event->ignore(); // scrolling a panel must not change what passes under the pointer
}

} // namespace ringdown
