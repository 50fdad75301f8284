#pragma once

#include "core/base/progress.h"

#include <filesystem>
#include <mutex>

namespace ringdown::cli {

/// With control characters replaced, so that a file's name cannot drive the terminal.
std::string printable(std::string_view text);

void printError(std::string_view message);
void printWarnings(const std::filesystem::path& file, const std::vector<std::string>& warnings);

/// One line of stderr, if that is a terminal. It clears itself.
class ProgressBar {
public:
    explicit ProgressBar(std::string_view title);
    ~ProgressBar();

    Progress progress();

private:
    void draw(double fraction, std::string_view stage);

    std::string title_;
    std::mutex mutex_;
    int shownPercent_ = -1;
};

} // namespace ringdown::cli
