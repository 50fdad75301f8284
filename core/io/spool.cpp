#include "core/io/spool.h"

#include "core/base/error.h"
#include "core/io/files.h"

#include <algorithm>
#include <cstdlib>
#include <vector>

namespace ringdown {
namespace {

/// /tmp is often in memory, which is what a spool is meant to spare.
std::filesystem::path spoolParent() {
    std::error_code ignored;
    if (const char* chosen = std::getenv("TMPDIR"); chosen && *chosen != 0)
        return chosen;
    return std::filesystem::is_directory("/var/tmp", ignored) ? "/var/tmp"
                                                              : std::filesystem::temp_directory_path(ignored);
}

} // namespace

Spool::Spool() : folder_(spoolParent() / draftName()) {
    namespace fs = std::filesystem;
    std::error_code ignored;
    if (fs::create_directory(folder_, ignored)) {
        fs::permissions(folder_, fs::perms::owner_all, ignored);
        file_.open(folder_ / "samples", std::ios::in | std::ios::out | std::ios::trunc | std::ios::binary);
        fs::remove_all(folder_, ignored); // where an open file can lose its name, not even a crash leaves it behind
    }
    check();
}

Spool::~Spool() {
    file_.close();
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
}

void Spool::append(std::span<const double> samples) {
    std::vector<float> floats(samples.size());
    std::ranges::transform(samples, floats.begin(), [](double sample) { return static_cast<float>(sample); });
    file_.seekp(0, std::ios::end)
        .write(reinterpret_cast<const char*>(floats.data()), std::ssize(std::as_bytes(std::span(floats))))
        .flush();
    check();
}

void Spool::read(std::size_t first, std::span<double> samples) {
    std::vector<float> floats(samples.size());
    file_.seekg(static_cast<std::streamoff>(first * sizeof(float)))
        .read(reinterpret_cast<char*>(floats.data()), std::ssize(std::as_bytes(std::span(floats))));
    check();
    std::ranges::copy(floats, samples.begin());
}

void Spool::check() const {
    if (!file_.is_open() || !file_)
        throw Error("a recording this long is decoded into " + folder_.parent_path().string() +
                    ", which failed: " + std::generic_category().message(errno) + " (TMPDIR can name another folder)");
}

} // namespace ringdown
