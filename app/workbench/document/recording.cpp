#include "app/workbench/document/recording.h"

#include "core/base/error.h"
#include "core/io/audio_file.h"
#include "core/io/files.h"
#include "widgets/style/wording.h"

namespace ringdown {

bool isBankPath(const std::filesystem::path& path) {
    return pathToText(path).endsWith(toQString(bankExtension), Qt::CaseInsensitive);
}

std::shared_ptr<const Recording> readRecording(const std::filesystem::path& path) {
    AudioFile file = readAudioFile(path);
    auto sound = std::make_shared<const Sound>(std::move(file.sound));
    auto analyzer = std::make_unique<Analyzer>(sound);
    Outline outline(analyzer->signal(), sound->sampleRateHz);
    if (outline.peak() == 0)
        throw Error(path, sound->frames() == 0 ? "the recording has no samples" : "the recording is silent");
    return std::make_shared<Recording>(Recording{{std::filesystem::absolute(path), fileHash(path)},
                                                 std::move(file.warnings),
                                                 std::move(sound),
                                                 std::move(analyzer),
                                                 std::move(outline)});
}

} // namespace ringdown
