#include "app/cli/console.h"

#include "core/base/os.h"

#include <algorithm>
#include <iostream>

namespace ringdown::cli {
namespace {

constexpr const char* clearLine = "\r\033[K";

} // namespace

std::string printable(std::string_view text) {
    std::string result(text);
    std::replace_if(
        result.begin(), result.end(), [](unsigned char c) { return c < ' ' || c == 0x7f; }, '?');
    return result;
}

void printError(std::string_view message) {
    std::cerr << "ringdown-cli: " << printable(message) << '\n';
}

void printWarnings(const std::filesystem::path& file, const std::vector<std::string>& warnings) {
    for (const std::string& warning : warnings)
        printError("warning: " + file.string() + ": " + warning);
}

ProgressBar::ProgressBar(std::string_view title) : title_(printable(title)) {}

ProgressBar::~ProgressBar() {
    if (shownPercent_ >= 0)
        std::cerr << clearLine;
}

Progress ProgressBar::progress() {
    if (!os::isTerminal(stderr))
        return {};
    return {{}, [this](double fraction, std::string_view stage) { draw(fraction, stage); }};
}

void ProgressBar::draw(double fraction, std::string_view stage) {
    constexpr int width = 20;
    const int percent = std::clamp(static_cast<int>(100 * fraction), 0, 100);
    const std::scoped_lock lock(mutex_);
    if (percent <= shownPercent_)
        return;
    shownPercent_ = percent;
    const int filled = percent * width / 100;
    // Wrapping is off for the line, or a long name would scroll the terminal.
    std::cerr << clearLine << "\033[?7l[" << std::string(filled, '#') << std::string(width - filled, ' ') << "] "
              << percent << "% " << stage << ": " << title_ << "\033[?7h" << std::flush;
}

} // namespace ringdown::cli
