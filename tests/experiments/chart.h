#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace ringdown::experiments {

struct Chart {
    std::string title;
    std::string across;
    std::string up;
    bool logAcross = true;
    bool logUp = true;
    std::map<std::string, std::map<double, double>> curves; ///< by name, then by place across
};

using Figure = std::vector<Chart>;

/// Side by side, as a PNG file. It needs a QApplication, and throws Error.
void draw(const Figure& figure, const std::filesystem::path& path);

} // namespace ringdown::experiments
