#pragma once

#include "widgets/tracker/tracker_plot.h"

class QLabel;

namespace ringdown {

/// One method's four stages, one above the other on the same time axis.
class TrackerPane : public QWidget {
    Q_OBJECT
public:
    /// How much of a live input is in view.
    static constexpr double liveSeconds = 8;

    explicit TrackerPane(QWidget* parent = nullptr);

    void setScene(TrackerScene scene);
    const TrackerScene& scene() const { return scene_; }
    void setPlayhead(std::optional<double> seconds);
    TrackerPlot& plot(TrackerPlot::Stage stage) const { return *plots_.at(static_cast<std::size_t>(stage)); }
    /// Makes the two zoom and pan together.
    void link(TrackerPane& other) const;
    void showAll();

private:
    void setAxes();
    QString summary() const;

    TrackerScene scene_;
    QLabel* title_;
    QLabel* summary_;
    std::array<TrackerPlot*, 4> plots_{};
};

} // namespace ringdown
