#include "core/io/audio_reader.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/files.h"

#include <sndfile.hh>

#include <algorithm>
#include <cmath>

namespace ringdown {

AudioReader::AudioReader(const std::filesystem::path& path) : path_(path) {
    requireReadableFile(path);
    file_ = std::make_unique<SndfileHandle>(path.c_str());
    if (file_->error() == SF_ERR_UNRECOGNISED_FORMAT)
        throw Error(path, "this is not a sound file that Ringdown can read");
    if (file_->error() != SF_ERR_NO_ERROR)
        throw Error(path, std::string("the sound file is damaged or truncated: ") + file_->strError());
    constexpr std::size_t blockFrames = 8192;
    block_.resize(blockFrames * channelCount());
}

AudioReader::~AudioReader() = default;

double AudioReader::sampleRateHz() const {
    return file_->samplerate();
}

int AudioReader::channelCount() const {
    return file_->channels();
}

std::string AudioReader::format() const {
    const auto nameOf = [this](int mask) -> std::string {
        SF_FORMAT_INFO info{file_->format() & mask};
        return sf_command(nullptr, SFC_GET_FORMAT_INFO, &info, sizeof info) == 0 ? info.name : "unknown";
    };
    return nameOf(SF_FORMAT_TYPEMASK) + ", " + nameOf(SF_FORMAT_SUBMASK);
}

// The header's count of frames may be missing or wrong, so this reads until the data ends.
std::span<const double> AudioReader::read() {
    const sf_count_t frames = std::max<sf_count_t>(file_->readf(block_.data(), std::ssize(block_) / channelCount()), 0);
    framesRead_ += frames;
    if (framesRead_ == 0)
        throw Error(path_, isTruncated() ? "the file is truncated before its first sample" : "the file has no samples");
    const std::span<double> samples(block_.data(), frames * channelCount());
    for (double& sample : samples) {
        if (!std::isfinite(sample)) {
            sample = 0;
            ++invalidSamples_;
        }
    }
    return samples;
}

double AudioReader::fractionRead() const {
    return static_cast<double>(framesRead_) /
           static_cast<double>(std::max({file_->frames(), framesRead_, sf_count_t{1}}));
}

std::vector<std::string> AudioReader::warnings() const {
    std::vector<std::string> warnings;
    if (isTruncated())
        warnings.push_back("the file is truncated: only its first " +
                           toSignificant(static_cast<double>(framesRead_) / sampleRateHz(), 3) + " s could be read");
    if (invalidSamples_ > 0)
        warnings.push_back(std::to_string(invalidSamples_) + " samples are not numbers, and were read as silence");
    return warnings;
}

bool AudioReader::isTruncated() const {
    // libsndfile shortens a length that runs past the end of the file, and says so only in its log.
    std::string log(8192, '\0');
    file_->command(SFC_GET_LOG_INFO, log.data(), static_cast<int>(log.size()));
    for (const char* chunk : {"\ndata : ", " SSND : "}) {
        const std::size_t line = log.find(chunk);
        if (line != std::string::npos && log.find("should be", line) < log.find('\n', line + 1))
            return true;
    }
    const bool lengthIsExact =
        (file_->format() & SF_FORMAT_TYPEMASK) != SF_FORMAT_MPEG && file_->frames() != SF_COUNT_MAX;
    return lengthIsExact && framesRead_ < file_->frames();
}

} // namespace ringdown
