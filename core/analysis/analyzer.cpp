#include "core/analysis/analyzer.h"

#include "core/analysis/channel_gains.h"
#include "core/analysis/flaws.h"
#include "core/analysis/methods.h"
#include "core/analysis/noise_estimate.h"
#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/estimation/exponentials.h"
#include "core/hearing/likeness.h"

#include <map>
#include <mutex>

namespace ringdown {
namespace {

auto surveyInputs(const AnalysisSettings& s) {
    return std::tuple(s.startSeconds, s.endSeconds, s.window, s.windowLength, s.hop, s.channelCount);
}

std::vector<int> channelsFor(const Survey& survey, const AnalysisSettings& settings) {
    if (!settings.pickedChannels)
        return detectPeaks(survey.profile, settings.peakThresholdDb);
    std::vector<int> channels = *settings.pickedChannels;
    std::sort(channels.begin(), channels.end());
    channels.erase(std::unique(channels.begin(), channels.end()), channels.end());
    for (const int channel : channels)
        if (channel < 0 || channel >= survey.frame.usableChannels())
            throw Error("there is no channel " + std::to_string(channel) + ": this frame has channels 0 to " +
                        std::to_string(survey.frame.usableChannels() - 1));
    return channels;
}

/// By rising frequency. Beyond what a bank can hold, the pruned modes go first, and then the weakest.
std::vector<Mode> inBankOrder(std::vector<Mode> modes, double durationSeconds) {
    if (modes.size() > mostModes) {
        const auto worth = [&](const Mode& mode) { return std::pair(mode.enabled(), mode.energy(durationSeconds)); };
        std::stable_sort(modes.begin(), modes.end(), [&](const Mode& a, const Mode& b) { return worth(a) > worth(b); });
        modes.resize(mostModes);
    }
    std::stable_sort(modes.begin(), modes.end(),
                     [](const Mode& a, const Mode& b) { return a.frequencyHz < b.frequencyHz; });
    return modes;
}

/// The enabled modes, each with its gain times `share(mode)`.
template <class Share>
std::vector<Exponential> termsOf(const ModeBank& bank, Share share) {
    std::vector<Exponential> terms;
    for (const Mode& mode : bank.modes)
        if (mode.enabled())
            terms.push_back({mode.pole() / bank.sampleRateHz, mode.gain() * share(mode)});
    return terms;
}

Samples soundOf(const ModeBank& bank, std::size_t length) {
    return sumOf(termsOf(bank, [](const Mode&) { return 1.0; }), length);
}

ModeBank bankOf(const Strike& strike, std::vector<Mode> modes) {
    ModeBank bank;
    bank.sampleRateHz = strike.survey.sampleRateHz;
    bank.onsetSeconds = static_cast<double>(strike.survey.region.first) / bank.sampleRateHz;
    bank.durationSeconds = strike.durationSeconds();
    bank.modes = inBankOrder(std::move(modes), strike.durationSeconds());
    return bank;
}

/// Gives the bank the recording's channels. Returns what it then leaves of the first one's difference from the mix.
Samples addChannels(ModeBank& bank, const Strike& strike, const Sound& recording) {
    bank.channelCount = static_cast<int>(recording.channels.size());
    if (bank.channelCount == 1)
        return {};
    std::vector<Samples> differences(recording.channels.size());
    parallelFor(differences.size(), [&](std::size_t channel) {
        const double* own = &recording.channels[channel][strike.survey.region.first];
        differences[channel].resize(strike.signal.size());
        std::transform(own, own + strike.signal.size(), strike.signal.begin(), differences[channel].begin(),
                       std::minus());
        removeOffset(differences[channel]);
        if (energyOf(differences[channel]) < energyOf(strike.signal) * dbToPower(-60))
            differences[channel] = {};
    });
    fitChannelGains(bank.modes, differences, bank.sampleRateHz);
    const auto sideShare = [](const Mode& mode) { return mode.channelGains.empty() ? 0 : mode.channelGains[0] - 1.0; };
    return residualOf(differences.front(), termsOf(bank, sideShare));
}

} // namespace

struct Analyzer::Work {
    std::shared_ptr<const Sound> recording;
    Samples signal;
    std::mutex mutex;

    std::optional<AnalysisSettings> surveyedWith;
    Survey survey;
    std::map<Method, std::unique_ptr<ModeFinder>> finders;
};

Analyzer::Analyzer(std::shared_ptr<const Sound> recording) : work_(std::make_unique<Work>()) {
    work_->signal = mixdown(*recording);
    removeOffset(work_->signal);
    work_->recording = std::move(recording);
}

Analyzer::~Analyzer() = default;

std::span<const double> Analyzer::signal() const {
    return work_->signal;
}

Analysis Analyzer::run(const AnalysisSettings& settings, const Progress& progress, const AnalysisListener& listener) {
    for (const auto& setting : analysisSettings())
        setting.check(setting.get(settings));
    Work& work = *work_;
    const std::scoped_lock lock(work.mutex);

    progress.report(0, "Looking for peaks");
    if (!work.surveyedWith || surveyInputs(*work.surveyedWith) != surveyInputs(settings)) {
        work.survey = surveyRecording(work.signal, work.recording->sampleRateHz, settings, progress);
        work.surveyedWith = settings;
        work.finders.clear();
    }
    if (listener.surveyed)
        listener.surveyed(work.survey);

    const Strike strike{signal().subspan(work.survey.region.first, work.survey.region.length()),
                        signal().first(work.survey.region.first), work.survey};
    const std::vector<int> channels = channelsFor(work.survey, settings);
    std::unique_ptr<ModeFinder>& finder = work.finders[settings.method];
    if (!finder)
        finder = makeFinder(settings.method, strike);
    ModeFinder::Preview preview;
    if (listener.improved) {
        preview = [&](std::vector<Mode> modes) {
            const ModeBank bank = bankOf(strike, std::move(modes));
            listener.improved(
                {work.survey, channels, bank, signalToResidualDb(strike.signal, soundOf(bank, strike.signal.size()))});
        };
    }

    Analysis analysis{work.survey, channels,
                      bankOf(strike, finder->find(settings, channels, progress.part(0.05, 0.92), preview))};
    progress.report(0.92, "Measuring the noise");
    const Samples model = soundOf(analysis.bank, strike.signal.size());
    Samples sideResidual;
    inParallel({[&] { sideResidual = addChannels(analysis.bank, strike, *work.recording); },
                [&] {
                    analysis.matchDb = signalToResidualDb(strike.signal, model);
                    analysis.warnings = findFlaws(*work.recording, work.signal, work.survey.region);
                }});
    analysis.bank.noise = estimateNoise(strike, model, sideResidual);
    std::ranges::copy(finder->warnings(), std::back_inserter(analysis.warnings));
    progress.report(1, "Done");
    return analysis;
}

ModeBank pruneWithoutRecording(ModeBank bank, Pruning pruning, std::optional<int> maxModes) {
    for (Mode& mode : bank.modes)
        if (mode.offReason != OffReason::User)
            mode.offReason = OffReason::None;
    bank.modes = pruneAsPublished(std::move(bank.modes), pruning, maxModes, bank.durationSeconds.value_or(10));
    return bank;
}

} // namespace ringdown
