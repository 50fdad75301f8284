#pragma once

#include "app/workbench/workbench.h"

#include <QSplitter>

namespace ringdown {

class ModePlot;
class ModeTable;

/// The table of modes beside their plot.
class ModesView : public QSplitter {
    Q_OBJECT
public:
    ModesView(Workbench& bench, QMenu* viewMenu);

private:
    void linkTable();
    void linkPlot();

    Workbench& bench_;
    ModeTable* table_;
    ModePlot* plot_;
};

} // namespace ringdown
