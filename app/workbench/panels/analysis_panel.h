#pragma once

#include "app/workbench/workbench.h"

namespace ringdown {

/// The settings of the analysis, with those in the papers' words folded away.
class AnalysisPanel : public QWidget {
    Q_OBJECT
public:
    explicit AnalysisPanel(Workbench& bench);
};

} // namespace ringdown
