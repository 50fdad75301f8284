#include "tests/support/measuring.h"

#include "tests/support/checks.h"
#include "tests/support/programs.h"

#include <chrono>

namespace ringdown::test {

double bestSecondsOf(int runs, const std::function<void()>& job) {
    std::chrono::duration<double> best = std::chrono::hours(24);
    for (int run = 0; run < runs; ++run) {
        const auto start = std::chrono::steady_clock::now();
        job();
        best = std::min<std::chrono::duration<double>>(best, std::chrono::steady_clock::now() - start);
    }
    return best.count();
}

Cost costOfAnalysis(const std::filesystem::path& recording, const std::vector<std::string>& flags) {
    const Scratch scratch;
    std::vector<std::string> words{"-f", "%M", RINGDOWN_CLI, "analyze", recording, "-o", scratch / "bank.ringdown"};
    words.insert(words.end(), flags.begin(), flags.end());
    Outcome outcome;
    const double seconds = bestSecondsOf(3, [&] { outcome = runProgram("/usr/bin/time", words); });
    if (outcome.status != 0)
        throw Error(outcome.err.toStdString());
    return {seconds, outcome.err.trimmed().section('\n', -1).toDouble() / 1024};
}

} // namespace ringdown::test
