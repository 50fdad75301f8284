#include "app/workbench/views/waveform_view.h"

#include "app/workbench/document/region.h"

namespace ringdown {

WaveformView::WaveformView(Workbench& bench) {
    Document& document = bench.document;
    connect(&document, &Document::recordingChanged, this, [this, &document] {
        const std::shared_ptr<const Recording>& recording = document.recording();
        setVisible(recording != nullptr);
        setOutline(recording ? std::shared_ptr<const Outline>(recording, &recording->outline) : nullptr);
    });
    connect(&document, &Document::changed, this, [this, &document] {
        setStrikes(strikesOf(document.now()));
        setRegion(regionOf(document.now()));
    });
    connect(&bench.playback, &Playback::polled, this,
            [this](const EngineStatus& status) { setPlayhead(status.playheadSeconds); });
    connect(this, &WaveformPlot::regionChosen, this, [&document](Range region) { chooseRegion(document, region); });
    connect(this, &WaveformPlot::strikeChosen, this, [&document](std::size_t index) { chooseStrike(document, index); });
}

} // namespace ringdown
