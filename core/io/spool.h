#pragma once

#include <filesystem>
#include <fstream>
#include <span>

namespace ringdown {

/// Samples that are too many for memory, as floats in a temporary file. Its functions throw an Error.
class Spool {
public:
    Spool();
    Spool(const Spool&) = delete;
    Spool& operator=(const Spool&) = delete;
    ~Spool();

    void append(std::span<const double> samples);
    void read(std::size_t first, std::span<double> samples);

private:
    void check() const;

    std::filesystem::path folder_;
    std::fstream file_;
};

} // namespace ringdown
