#pragma once

#include <QSlider>

namespace ringdown {

/// A slider that jumps to a click, moves finely with Shift, and is filled from its resting place to its handle.
class Slider : public QSlider {
    Q_OBJECT
public:
    static constexpr int steps = 2000;

    explicit Slider(QWidget* parent = nullptr);

    void setRestingValue(int value);
    QSize sizeHint() const override { return {100, 20}; }
    QSize minimumSizeHint() const override { return {48, 20}; }

signals:
    /// By a double click, or Delete.
    void resetRequested();

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    bool event(QEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    double pixelOf(double value) const;
    double valueAt(double pixel) const;

    int restingValue_ = 0;
    double handleX_ = 0;
    double mouseX_ = 0;
};

} // namespace ringdown
