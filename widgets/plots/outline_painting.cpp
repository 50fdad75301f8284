#include "widgets/plots/outline_painting.h"

#include "widgets/style/theme.h"

#include <QPainter>

namespace ringdown {

void paintOutline(QPainter& painter, const Plot& plot, const Outline& outline, double startSeconds) {
    const double rateHz = outline.tape().sampleRateHz();
    const double step = 1 / plot.devicePixelRatioF();
    const auto xOf = [&](std::size_t column) { return plot.area().left() + static_cast<double>(column) * step; };
    std::vector<std::size_t> edges(static_cast<std::size_t>(std::max(plot.area().width(), 0) / step) + 1);
    for (std::size_t column = 0; column < edges.size(); ++column)
        edges[column] = samplesIn(plot.toValue({xOf(column), 0}).x() - startSeconds, rateHz);

    if (edges.back() - edges.front() < 2 * edges.size()) {
        QPolygonF line;
        for (std::size_t i = edges.front(); const double sample : outline.samples(edges.front(), edges.back() + 2))
            line.append(plot.toPixel(startSeconds + static_cast<double>(i++) / rateHz, sample));
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(QPen(theme::signal, 0));
        painter.drawPolyline(line);
        return;
    }
    for (std::size_t column = 0; const auto& [lowest, highest] : outline.columns(edges)) {
        const double top = plot.toPixel(0, highest).y();
        const double height = std::max(plot.toPixel(0, lowest).y() - top, 1.0);
        painter.fillRect(QRectF(xOf(column++), top, step, height), theme::signal);
    }
}

} // namespace ringdown
