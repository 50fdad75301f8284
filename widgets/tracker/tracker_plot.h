#pragma once

#include "widgets/plots/plot.h"
#include "widgets/tracker/tracker_scene.h"

namespace ringdown {

/// One stage of the tracker against time. The periodicity's threshold can be dragged.
class TrackerPlot : public Plot {
    Q_OBJECT
public:
    enum class Stage { Waveform, Pitch, Periodicity, Notes };

    /// The scene must outlive it. Call refresh() when that has changed.
    TrackerPlot(Stage stage, const TrackerScene& scene, QWidget* parent = nullptr);

    void setPlayhead(std::optional<double> seconds);

signals:
    void thresholdDragged(double db);
    void thresholdDropped();

protected:
    void paintLayer(Layer layer, QPainter& painter) override;
    QString readOut(QPointF pixel) const override;
    Qt::CursorShape cursorAt(QPointF pixel) const override;
    void pointerPressed(const QMouseEvent& event) override { pointerDragged(event); }
    void pointerDragged(const QMouseEvent& event) override;
    void pointerReleased(const QMouseEvent& event) override;

private:
    bool hasThreshold() const { return stage_ == Stage::Periodicity && scene_.wave; }
    std::span<const PitchFrame> visibleFrames() const;
    void paintScale(QPainter& painter) const;
    void paintFrames(QPainter& painter) const;
    void paintThreshold(QPainter& painter) const;
    void paintNotes(QPainter& painter) const;

    Stage stage_;
    const TrackerScene& scene_;
    std::optional<double> playheadSeconds_;
};

} // namespace ringdown
