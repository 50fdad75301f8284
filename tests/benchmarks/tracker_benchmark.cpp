#include "core/signal/statistics.h"
#include "tests/support/plucks.h"

#include <aubio/aubio.h>
#include <benchmark/benchmark.h>

#include <ctime>
#include <numeric>

namespace {

using namespace ringdown;
using namespace ringdown::test;

constexpr int trackedRateHz = 44100;
constexpr std::size_t trackedBlockFrames = 256; // aubio's hop

/// Takes a block, and gives the note that the first string began in it, if any.
using NoteFinder = std::function<std::optional<int>(std::span<const float>)>;

NoteFinder ringdownFinder(TrackerMethod method, int strings) {
    return [tracker = std::make_shared<Tracker>(TrackerSettings{method}, trackedRateHz, strings)](auto block) {
        const std::vector<int> notes = notesOf(tracker->process(block).events);
        return notes.empty() ? std::nullopt : std::optional(notes.front());
    };
}

/// With the defaults of the aubionotes program.
NoteFinder aubioFinder() {
    const std::shared_ptr<aubio_notes_t> notes(new_aubio_notes("default", 512, trackedBlockFrames, trackedRateHz),
                                               del_aubio_notes);
    return [notes](std::span<const float> block) {
        std::array<float, 3> found{};
        const fvec_t input{trackedBlockFrames, const_cast<float*>(block.data())};
        fvec_t output{found.size(), found.data()};
        aubio_notes_do(notes.get(), &input, &output);
        return found[0] > 0 ? std::optional(static_cast<int>(found[0])) : std::nullopt;
    };
}

/// The thread's own time, so that a block is not charged for another program's turn.
double threadSeconds() {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

/// Every note from E2 to D6, out of order. All the strings are plucked at the same instant, which is the worst case.
void trackPlucks(benchmark::State& state, std::optional<TrackerMethod> method, int strings) {
    std::vector<int> notes(47);
    for (int i = 0; i < 47; ++i)
        notes[i] = 40 + i * 19 % 47;
    const std::vector<Pluck> plucks = melody(notes);
    Sound sound{trackedRateHz};
    for (int string = 0; string < strings; ++string) {
        sound.channels.push_back(plucked(melody(notes)));
        std::rotate(notes.begin(), notes.begin() + 7, notes.end());
    }
    const std::vector<float> samples = interleaved(sound);

    std::vector<double> costs;
    std::vector<double> delays;
    for ([[maybe_unused]] const auto pass : state) {
        const NoteFinder find = method ? ringdownFinder(*method, strings) : aubioFinder();
        delays.clear();
        std::size_t answered = 0;
        for (std::size_t end = trackedBlockFrames; end <= sound.frames(); end += trackedBlockFrames) {
            const double before = threadSeconds();
            const std::optional<int> note =
                find(std::span(samples).first(end * strings).last(trackedBlockFrames * strings));
            costs.push_back(threadSeconds() - before);
            const double now = static_cast<double>(end) / trackedRateHz;
            const std::size_t begun = std::ranges::lower_bound(plucks, now, {}, &Pluck::startSeconds) - plucks.begin();
            if (note && std::exchange(answered, begun) != begun && *note == plucks[begun - 1].note)
                delays.push_back(now - plucks[begun - 1].startSeconds);
        }
    }
    const double meanSeconds = std::accumulate(costs.begin(), costs.end(), 0.0) / static_cast<double>(costs.size());
    state.counters["core_%"] = 100 * meanSeconds * trackedRateHz / trackedBlockFrames;
    state.counters["mean_block_us"] = 1e6 * meanSeconds;
    state.counters["slowest_block_us"] = 1e6 * quantile(costs, 1);
    state.counters["right_of_47"] = static_cast<double>(delays.size());
    state.counters["delay_ms"] = 1e3 * median(delays);
}

void onePass(benchmark::internal::Benchmark* run) {
    run->Iterations(1)->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(trackPlucks, refined, TrackerMethod::Refined, 1)->Apply(onePass);
BENCHMARK_CAPTURE(trackPlucks, esprit, TrackerMethod::Esprit, 1)->Apply(onePass);
BENCHMARK_CAPTURE(trackPlucks, yin, TrackerMethod::Yin, 1)->Apply(onePass);
BENCHMARK_CAPTURE(trackPlucks, aubio, std::nullopt, 1)->Apply(onePass);
BENCHMARK_CAPTURE(trackPlucks, refined_six_strings, TrackerMethod::Refined, 6)->Apply(onePass);

} // namespace
