#pragma once

#include <QElapsedTimer>
#include <QWidget>

namespace ringdown {

/// A peak meter from -60 dB to full scale that falls slowly and holds its highest reading, with a warning lamp.
class LevelMeter : public QWidget {
    Q_OBJECT
public:
    explicit LevelMeter(QWidget* parent = nullptr);

    /// Call it regularly, with the peak since the last call. `overloaded` lights the lamp for a moment.
    void report(double peak, bool overloaded = false);
    double levelDb() const { return levelDb_; }
    QSize sizeHint() const override { return {150, 22}; }
    QSize minimumSizeHint() const override { return {60, 22}; }

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    static constexpr double floorDb = -60;

    QElapsedTimer clock_;
    double levelDb_ = floorDb;
    double heldDb_ = floorDb;
    double holdSeconds_ = 0;
    double lampSeconds_ = 0;
};

} // namespace ringdown
