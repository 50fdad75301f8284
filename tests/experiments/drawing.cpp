#include "tests/experiments/chart.h"

#include "core/base/error.h"

#include <qcustomplot.h>

namespace ringdown::experiments {
namespace {

void addCurve(QCPGraph& graph, const std::string& name, std::size_t place) {
    static const QColor colours[]{"#0072b2", "#009e73", "#cc79a7", "#56b4e9", "#e69f00", "#777777"};
    graph.setName(QString::fromStdString(name));
    if (name == "bound") {
        graph.setName("Cramér-Rao bound");
        graph.setPen(QPen(Qt::black, 1.2, Qt::DashLine));
        return;
    }
    graph.setPen(QPen(name == "refined" ? QColor("#d55e00") : colours[place % std::size(colours)], 1.8));
    graph.setScatterStyle({name == "refined" ? QCPScatterStyle::ssDiamond : QCPScatterStyle::ssDisc, 5});
}

void fitAxis(QCPAxis& axis, const std::string& label, bool logarithmic) {
    axis.setLabel(QString::fromStdString(label));
    if (logarithmic)
        axis.setScaleType(QCPAxis::stLogarithmic);
    axis.rescale();
    if (logarithmic) {
        const auto ticker = QSharedPointer<QCPAxisTickerText>::create();
        const bool narrow = axis.range().upper < 300 * axis.range().lower;
        for (int decade = -8; decade <= 8; ++decade)
            for (const double step : {1, 2, 5})
                if (const double value = step * std::pow(10, decade); narrow || step == 1)
                    ticker->addTick(value, QString::number(value));
        axis.setTicker(ticker);
    }
    axis.scaleRange(1.08);
}

} // namespace

void draw(const Figure& figure, const std::filesystem::path& path) {
    QCustomPlot plot;
    plot.setAutoAddPlottableToLegend(false);
    plot.plotLayout()->clear();
    auto* panels = new QCPLayoutGrid;
    auto* legend = new QCPLegend;
    plot.plotLayout()->addElement(0, 0, panels);
    plot.plotLayout()->addElement(1, 0, legend);
    plot.plotLayout()->setRowStretchFactor(1, 0.001);
    legend->setLayer("legend");
    legend->setFillOrder(QCPLayoutGrid::foColumnsFirst);
    legend->setBorderPen(Qt::NoPen);
    legend->setMargins({60, 0, 10, 6});

    for (int column = 0; const Chart& chart : figure) {
        auto* area = new QCPAxisRect(&plot);
        panels->addElement(0, column, new QCPTextElement(&plot, QString::fromStdString(chart.title), 11));
        panels->addElement(1, column, area);
        for (std::size_t place = 0; const auto& [name, points] : chart.curves) {
            QCPGraph* graph = plot.addGraph(area->axis(QCPAxis::atBottom), area->axis(QCPAxis::atLeft));
            addCurve(*graph, name, place);
            place += name == "bound" ? 0 : 1;
            for (const auto& [across, up] : points)
                graph->addData(across, up);
            if (column == 0)
                graph->addToLegend(legend);
        }
        fitAxis(*area->axis(QCPAxis::atBottom), chart.across, chart.logAcross);
        fitAxis(*area->axis(QCPAxis::atLeft), chart.up, chart.logUp);
        ++column;
    }
    if (!plot.savePng(QString::fromStdString(path.string()), 900, 340))
        throw Error(path, "the plot could not be written");
}

} // namespace ringdown::experiments
