#pragma once

#include <QWidget>

#include <optional>

namespace ringdown {

/// The nearest note, and a needle for the cents from it. Its accessible description says the same.
class Tuner : public QWidget {
    Q_OBJECT
public:
    explicit Tuner(QWidget* parent = nullptr);

    /// A MIDI note with its fraction, or nothing. Call it regularly: the needle is damped.
    void report(std::optional<double> pitch);
    QSize sizeHint() const override { return {200, 66}; }
    QSize minimumSizeHint() const override { return sizeHint(); }

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    std::optional<double> pitch_;
};

} // namespace ringdown
