#include "core/io/audio_file.h"

#include "core/base/error.h"
#include "core/io/audio_reader.h"

#include <algorithm>
#include <set>

namespace ringdown {

AudioFile readAudioFile(const std::filesystem::path& path) {
    AudioReader reader(path);
    const std::size_t channels = reader.channelCount();
    AudioFile result{{reader.sampleRateHz(), std::vector<Samples>(channels)}, reader.format()};

    const auto refuseIfTooLong = [&](double seconds) {
        if (seconds > 3601)
            throw Error(path, "the recording is longer than the limit of an hour");
        if (seconds * reader.sampleRateHz() * static_cast<double>(channels) > 7e8)
            throw Error(path, "the recording has more than the limit of 700 million samples");
    };
    // A header that states more samples than the file could hold is simply wrong.
    std::error_code ignored;
    const double statedSeconds = reader.statedSeconds().value_or(0);
    if (statedSeconds * 1000 < static_cast<double>(std::filesystem::file_size(path, ignored))) {
        refuseIfTooLong(statedSeconds);
        for (Samples& samples : result.sound.channels)
            samples.reserve(samplesIn(statedSeconds, reader.sampleRateHz()));
    }

    for (std::span<const double> block; !(block = reader.read()).empty();) {
        for (std::size_t channel = 0; channel < channels; ++channel)
            for (std::size_t i = channel; i < block.size(); i += channels)
                result.sound.channels[channel].push_back(block[i]);
        refuseIfTooLong(result.sound.durationSeconds());
    }
    result.warnings = reader.warnings();
    return result;
}

bool hasAudioExtension(const std::filesystem::path& path) {
    static const std::set<std::string> known{".aac", ".aif", ".aifc", ".aiff", ".au",  ".bwf", ".caf",  ".flac",
                                             ".m4a", ".mov", ".mp3",  ".mp4",  ".oga", ".ogg", ".opus", ".rf64",
                                             ".snd", ".w64", ".wav",  ".wave", ".wma", ".wv"};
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
