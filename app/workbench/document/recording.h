#pragma once

#include "core/analysis/analyzer.h"
#include "core/io/bank_file.h"
#include "core/signal/outline.h"

namespace ringdown {

/// A sound file that has been read, with all that is kept about it. Workers share it.
struct Recording {
    Source source;
    std::vector<std::string> warnings;
    std::unique_ptr<Analyzer> analyzer;
    Outline outline;

    const Tape& tape() const { return outline.tape(); }
};

/// Whether a file is to be read as a bank, and not as a sound.
bool isBankPath(const std::filesystem::path& path);

/// For a worker. Throws an Error that names the file and the cause, or Cancelled.
std::shared_ptr<const Recording> readRecording(const std::filesystem::path& path, const Progress& progress);

} // namespace ringdown
