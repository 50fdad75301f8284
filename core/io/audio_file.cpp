#include "core/io/audio_file.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/files.h"

#include <sndfile.hh>

#include <algorithm>
#include <cmath>
#include <set>

namespace ringdown {
namespace {

std::string formatName(int format) {
    SF_FORMAT_INFO info{format};
    return sf_command(nullptr, SFC_GET_FORMAT_INFO, &info, sizeof info) == 0 ? info.name : "unknown";
}

/// libsndfile shortens a length that runs past the end of the file, and says so only in its log.
bool headerOverstatesLength(SndfileHandle& file) {
    std::string log(8192, '\0');
    file.command(SFC_GET_LOG_INFO, log.data(), static_cast<int>(log.size()));
    for (const char* chunk : {"\ndata : ", " SSND : "}) {
        const std::size_t line = log.find(chunk);
        if (line != std::string::npos && log.find("should be", line) < log.find('\n', line + 1))
            return true;
    }
    return false;
}

} // namespace

AudioFile readAudioFile(const std::filesystem::path& path) {
    requireReadableFile(path);
    SndfileHandle file(path.c_str());
    if (file.error() == SF_ERR_UNRECOGNISED_FORMAT)
        throw Error(path, "this is not a sound file that Ringdown can read");
    if (file.error() != SF_ERR_NO_ERROR)
        throw Error(path, std::string("the sound file is damaged or truncated: ") + file.strError());

    const std::size_t channels = file.channels();
    const int container = file.format() & SF_FORMAT_TYPEMASK;
    AudioFile result{{static_cast<double>(file.samplerate()), std::vector<Samples>(channels)},
                     formatName(container) + ", " + formatName(file.format() & SF_FORMAT_SUBMASK)};

    // The header's count of frames may be missing or wrong, so read until the data ends.
    constexpr sf_count_t blockFrames = 8192;
    Samples block(blockFrames * channels);
    std::size_t invalid = 0;
    for (sf_count_t frames = 0; (frames = file.readf(block.data(), blockFrames)) > 0;) {
        for (std::size_t channel = 0; channel < channels; ++channel) {
            Samples& samples = result.sound.channels[channel];
            for (sf_count_t frame = 0; frame < frames; ++frame) {
                const double sample = block[frame * channels + channel];
                samples.push_back(std::isfinite(sample) ? sample : 0);
                invalid += std::isfinite(sample) ? 0 : 1;
            }
        }
    }

    const bool lengthIsExact = container != SF_FORMAT_MPEG && file.frames() != SF_COUNT_MAX;
    const bool truncated = headerOverstatesLength(file) ||
                           (lengthIsExact && static_cast<sf_count_t>(result.sound.frames()) < file.frames());
    if (result.sound.frames() == 0)
        throw Error(path, truncated ? "the file is truncated before its first sample" : "the file has no samples");
    if (truncated)
        result.warnings.push_back("the file is truncated: only its first " +
                                  toSignificant(result.sound.durationSeconds(), 3) + " s could be read");
    if (invalid > 0)
        result.warnings.push_back(std::to_string(invalid) + " samples are not numbers, and were read as silence");
    return result;
}

bool hasAudioExtension(const std::filesystem::path& path) {
    static const std::set<std::string> known{".aif", ".aifc", ".aiff", ".au",   ".bwf", ".caf", ".flac", ".mp3",
                                             ".oga", ".ogg",  ".opus", ".rf64", ".snd", ".w64", ".wav",  ".wave"};
    std::string extension = path.extension().string();
    std::transform(extension.begin(), extension.end(), extension.begin(),
                   [](char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; });
    return known.contains(extension);
}

std::vector<std::filesystem::path> audioFilesIn(const std::filesystem::path& folder) {
    namespace fs = std::filesystem;
    std::vector<fs::path> files;
    std::error_code error;
    for (fs::recursive_directory_iterator entry(folder, fs::directory_options::skip_permission_denied, error), end;
         !error && entry != end; entry.increment(error)) {
        const bool hidden = entry->path().filename().string().starts_with('.'); // such as macOS's ._NAME.wav
        if (std::error_code ignored; !hidden && hasAudioExtension(entry->path()) && !entry->is_directory(ignored))
            files.push_back(entry->path());
    }
    if (error)
        throw Error(folder, "cannot be read: " + error.message());
    std::sort(files.begin(), files.end());
    return files;
}

} // namespace ringdown
