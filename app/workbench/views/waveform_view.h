#pragma once

#include "app/workbench/workbench.h"
#include "widgets/plots/waveform_plot.h"

namespace ringdown {

/// The waveform, tied to the document's recording and region.
class WaveformView : public WaveformPlot {
    Q_OBJECT
public:
    explicit WaveformView(Workbench& bench);
};

} // namespace ringdown
