#pragma once

#include "core/analysis/analyzer.h"
#include "core/io/bank_file.h"
#include "core/signal/outline.h"

namespace ringdown {

/// A sound file that has been read, with all that is kept about it. Workers share it.
struct Recording {
    Source source;
    std::vector<std::string> warnings;
    std::shared_ptr<const Sound> sound;
    std::unique_ptr<Analyzer> analyzer;
    Outline outline; ///< of the analyzer's signal
};

/// Whether a file is to be read as a bank, and not as a sound.
bool isBankPath(const std::filesystem::path& path);

/// For a worker. Throws an Error that names the file and the cause.
std::shared_ptr<const Recording> readRecording(const std::filesystem::path& path);

} // namespace ringdown
