#include "core/analysis/analyzer.h"
#include "core/base/text.h"
#include "core/hearing/likeness.h"
#include "core/signal/statistics.h"
#include "core/synthesis/render.h"
#include "tests/support/measuring.h"
#include "tests/support/sounds.h"

#include <benchmark/benchmark.h>

#include <QProcess>

#include <map>

namespace ringdown::fidelity_benchmark {
namespace {

/// One of each acoustic instrument in sonic-pi-samples that is struck once.
constexpr std::array strikes{"drum_bass_hard",    "drum_cowbell",     "drum_cymbal_hard", "drum_cymbal_pedal",
                             "drum_snare_hard",   "drum_splash_hard", "drum_tom_hi_hard", "drum_tom_lo_hard",
                             "drum_tom_mid_soft", "perc_bell",        "tabla_dhec",       "tabla_ghe1",
                             "tabla_ke1",         "tabla_na",         "tabla_te1",        "tabla_tun1"};

/// Filter diagonalisation on the first 1.5 s, with 100 basis functions for each kilohertz up to 16.
ModeBank byHarminv(const Sound& recording) {
    const Samples signal = mixdown(recording);
    const double rateHz = recording.sampleRateHz;
    const Region region = Analyzer(recording).survey({}).region;
    std::string samples;
    for (std::size_t i = 0; i < std::min(region.length(), samplesIn(1.5, rateHz)); ++i)
        samples += toSignificant(signal[region.first + i], 7) + " ";
    QStringList arguments{"-t", QString::number(1 / rateHz, 'g', 17), "-f", "100", "-F", "-Q", "1"};
    for (int lowHz = 20; lowHz < 16000; lowHz += 1000)
        arguments << QString("%1-%2").arg(lowHz).arg(lowHz + 1000);

    QProcess harminv;
    harminv.start("harminv", arguments);
    harminv.write(samples.c_str());
    harminv.closeWriteChannel();
    if (!harminv.waitForFinished(-1) || harminv.exitCode() != 0)
        throw std::runtime_error("harminv did not run");

    ModeBank bank{"", rateHz, static_cast<double>(region.first) / rateHz,
                  static_cast<double>(region.length()) / rateHz};
    for (const QByteArray& line : harminv.readAllStandardOutput().split('\n')) {
        const QList<QByteArray> cells = line.split(','); // frequency, decay, Q, amplitude, phase, error
        if (cells.size() == 6 && cells[0].toDouble() > 0 && cells[0].toDouble() < rateHz / 2 && cells[1].toDouble() > 0)
            bank.modes.push_back(
                {{cells[0].toDouble(), cells[1].toDouble(), 2 * cells[3].toDouble(), -cells[4].toDouble()}});
    }
    return bank;
}

template <Method Kind, int Budget = 0>
ModeBank byRingdown(const Sound& recording) {
    const AnalysisSettings settings{Kind, Pruning::Auto, Budget > 0 ? std::optional(Budget) : std::nullopt};
    return Analyzer(recording).run(settings).bank;
}

/// Medians over the strikes, but for the mean count of modes and the mean time.
void fidelity(benchmark::State& state, ModeBank (*analyse)(const Sound&)) {
    std::vector<double> matchesDb;
    std::vector<double> bandErrorsDb;
    std::vector<double> wholeErrorsDb;
    for ([[maybe_unused]] auto iteration : state) {
        for (const char* name : strikes) {
            const Sound recording = test::sample(name);
            ModeBank bank;
            state.counters["seconds"] += test::bestSecondsOf(1, [&] { bank = analyse(recording); }) / strikes.size();
            state.counters["modes"] += static_cast<double>(bank.enabledCount()) / strikes.size();

            const Samples signal = mixdown(recording);
            const auto original = std::span(signal).subspan(samplesIn(bank.onsetSeconds, bank.sampleRateHz),
                                                            samplesIn(*bank.durationSeconds, bank.sampleRateHz));
            const auto heard = [&] { return mixdown(render(bank, {.durationSeconds = bank.durationSeconds})); };
            wholeErrorsDb.push_back(bandErrorDb(original, heard(), bank.sampleRateHz));
            bank.noise = {};
            const Samples modes = heard();
            matchesDb.push_back(signalToResidualDb(original, modes));
            bandErrorsDb.push_back(bandErrorDb(original, modes, bank.sampleRateHz));
        }
    }
    state.counters["match_dB"] = median(matchesDb);
    state.counters["worst_match_dB"] = quantile(matchesDb, 0);
    state.counters["band_error_dB"] = median(bandErrorsDb);
    state.counters["with_noise_dB"] = median(wholeErrorsDb);
}
BENCHMARK_CAPTURE(fidelity, refined, byRingdown<Method::Refined>)->Unit(benchmark::kSecond)->Iterations(1);
BENCHMARK_CAPTURE(fidelity, refined_32_modes, byRingdown<Method::Refined, 32>)->Unit(benchmark::kSecond)->Iterations(1);
BENCHMARK_CAPTURE(fidelity, gabor, byRingdown<Method::Gabor>)->Unit(benchmark::kSecond)->Iterations(1);
BENCHMARK_CAPTURE(fidelity, harminv, byHarminv)->Unit(benchmark::kSecond)->Iterations(1);

/// The median match with the true recording, of the modes of one whose peaks were cut off that many dB down.
void clipped(benchmark::State& state) {
    std::map<Repair, std::vector<double>> matchesDb;
    for ([[maybe_unused]] auto iteration : state) {
        for (const char* name : strikes) {
            const Sound recording = test::sample(name);
            const Samples signal = mixdown(recording);
            const double ceiling = peakOf(signal) * dbToAmplitude(-static_cast<double>(state.range()));
            Sound flawed{recording.sampleRateHz, {signal}};
            for (double& sample : flawed.channels[0])
                sample = std::clamp(sample, -ceiling, ceiling);
            for (const Repair repair : {Repair::None, Repair::Clipping}) {
                AnalysisSettings settings;
                settings.repair = repair;
                ModeBank bank = Analyzer(flawed).run(settings).bank;
                bank.noise = {};
                const Samples modes = mixdown(render(bank, {.durationSeconds = bank.durationSeconds}));
                const auto original =
                    std::span(signal).subspan(samplesIn(bank.onsetSeconds, bank.sampleRateHz), modes.size());
                matchesDb[repair].push_back(signalToResidualDb(original, modes));
            }
        }
    }
    state.counters["unrepaired_dB"] = median(matchesDb[Repair::None]);
    state.counters["repaired_dB"] = median(matchesDb[Repair::Clipping]);
}
BENCHMARK(clipped)->Arg(6)->Arg(12)->Unit(benchmark::kSecond)->Iterations(1);

} // namespace
} // namespace ringdown::fidelity_benchmark
