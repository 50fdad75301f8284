#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace ringdown::test {

// For benchmarks alone: no test depends on a time or a size in memory.

/// The shortest of some runs, which is the least disturbed.
double bestSecondsOf(int runs, const std::function<void()>& job);

struct Cost {
    double seconds = 0;
    double peakMegabytes = 0;
};

/// Of a whole run of `ringdown-cli analyze` with these flags: the quickest of three.
Cost costOfAnalysis(const std::filesystem::path& recording, const std::vector<std::string>& flags = {});

} // namespace ringdown::test
