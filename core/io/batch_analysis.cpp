#include "core/io/batch_analysis.h"

#include "core/base/error.h"
#include "core/io/audio_file.h"
#include "core/io/bank_file.h"
#include "core/io/files.h"
#include "core/signal/onsets.h"

namespace ringdown {
namespace {

std::vector<AnalysisSettings> settingsForEachStrike(std::span<const double> signal, double rateHz,
                                                    const AnalysisSettings& settings) {
    const std::vector<std::size_t> onsets = findOnsets(signal, rateHz);
    const std::size_t first = samplesIn(settings.startSeconds.value_or(0), rateHz);
    const std::size_t end =
        settings.endSeconds ? std::min(signal.size(), samplesIn(*settings.endSeconds, rateHz)) : signal.size();
    std::vector<AnalysisSettings> each;
    for (std::size_t i = 0; i < onsets.size(); ++i) {
        if (onsets[i] < first || onsets[i] + shortestRegionSamples > end)
            continue;
        AnalysisSettings& own = each.emplace_back(settings);
        own.startSeconds = static_cast<double>(onsets[i]) / rateHz;
        if (i + 1 < onsets.size() && onsets[i + 1] < end)
            own.endSeconds.reset();
    }
    return each.empty() ? std::vector{settings} : each;
}

std::string numberSuffix(std::size_t number, std::size_t count) {
    const std::string digits = std::to_string(number);
    return "-" + std::string(std::max<std::size_t>(2, std::to_string(count).size()) - digits.size(), '0') + digits;
}

} // namespace

std::vector<SavedAnalysis> analyzeAndSave(const BatchItem& item, const AnalysisSettings& settings, Strikes strikes,
                                          const Progress& progress) {
    AudioFile file = readAudioFile(item.recording);
    if (std::error_code ignored; std::filesystem::equivalent(item.recording, item.bank, ignored))
        throw Error(item.bank, "the bank would overwrite its own recording");
    const Source source{item.recording, fileHash(item.recording)};
    const double rateHz = file.sound.sampleRateHz;
    Analyzer analyzer(std::make_shared<Sound>(std::move(file.sound)));
    const std::vector<AnalysisSettings> jobs =
        strikes == Strikes::Every ? settingsForEachStrike(analyzer.signal(), rateHz, settings) : std::vector{settings};

    std::vector<SavedAnalysis> saved;
    for (std::size_t i = 0; i < jobs.size(); ++i) {
        const std::string suffix = jobs.size() > 1 ? numberSuffix(i + 1, jobs.size()) : "";
        auto& [path, analysis] = saved.emplace_back();
        path = item.bank.parent_path() / (item.bank.stem().string() + suffix + item.bank.extension().string());
        try {
            const double share = 1 / static_cast<double>(jobs.size());
            analysis = analyzer.run(jobs[i],
                                    progress.part(share * static_cast<double>(i), share * static_cast<double>(i + 1)));
        } catch (const Error& error) {
            throw Error(item.recording, error.what());
        }
        if (i == 0)
            analysis.warnings.insert(analysis.warnings.begin(), file.warnings.begin(), file.warnings.end());
        analysis.bank.name = item.recording.stem().string() + suffix;
        makeFolderFor(path);
        writeBankFile(path, {analysis.bank, source, jobs[i]});
    }
    return saved;
}

} // namespace ringdown
