#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

class SndfileHandle;

namespace ringdown {

/// A sound file, block by block, in constant memory. Its functions throw an Error that names the file and the cause.
class AudioReader {
public:
    explicit AudioReader(const std::filesystem::path& path);
    ~AudioReader();

    double sampleRateHz() const;
    int channelCount() const;
    /// As in "FLAC, Signed 16 bit PCM".
    std::string format() const;

    /// The next interleaved samples, or none at the end. Those that are not numbers are read as silence.
    std::span<const double> read();
    /// From 0 to 1, if the header's length is right.
    double fractionRead() const;
    /// Once it has all been read: what was wrong with the file, such as being cut short.
    std::vector<std::string> warnings() const;

private:
    bool isTruncated() const;

    std::filesystem::path path_;
    std::unique_ptr<SndfileHandle> file_;
    std::vector<double> block_;
    std::int64_t framesRead_ = 0;
    std::size_t invalidSamples_ = 0;
};

} // namespace ringdown
