#pragma once

#include "core/signal/outline.h"
#include "widgets/plots/plot.h"

#include <memory>

namespace ringdown {

/// A whole recording, with its strikes and the region that is analysed. A click chooses a strike; a drag moves a
/// handle, or marks a new region.
class WaveformPlot : public Plot {
    Q_OBJECT
public:
    explicit WaveformPlot(QWidget* parent = nullptr);

    /// Null for none.
    void setOutline(std::shared_ptr<const Outline> outline);
    void setStrikes(std::vector<double> onsetsSeconds);
    void setRegion(std::optional<Range> seconds);
    void setPlayhead(std::optional<double> seconds);

signals:
    void regionChosen(ringdown::Range seconds);
    void strikeChosen(std::size_t index);

protected:
    void paintLayer(Layer layer, QPainter& painter) override;
    QString readOut(QPointF pixel) const override;
    Qt::CursorShape cursorAt(QPointF pixel) const override;
    void pointerPressed(const QMouseEvent& event) override;
    void pointerDragged(const QMouseEvent& event) override;
    void pointerReleased(const QMouseEvent& event) override;

private:
    double xOf(double seconds) const { return toPixel(seconds, 0).x(); }
    /// Inside the recording, and on a strike if one is near.
    double secondsAt(double x) const;
    /// The edge that stays put while the handle at `x` is dragged, if there is a handle.
    std::optional<double> edgeOpposite(double x) const;
    std::optional<std::size_t> otherStrikeAt(double x) const;
    void paintRegion(QPainter& painter) const;

    std::shared_ptr<const Outline> outline_;
    std::vector<double> strikesSeconds_;
    std::optional<Range> region_;
    std::optional<Range> dragged_;
    std::optional<double> playheadSeconds_;
    double pressedX_ = 0;
};

} // namespace ringdown
