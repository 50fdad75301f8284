#pragma once

#include "core/base/midi_message.h"

#include <filesystem>
#include <string>
#include <vector>

namespace ringdown {

/// The channel messages of all the tracks of a Standard MIDI File, in order of time. Throws Error.
std::vector<TimedMidi> decodeMidi(std::string_view bytes);
std::vector<TimedMidi> readMidiFile(const std::filesystem::path& path);

/// One track at 120 beats a minute, to the nearest 1/1920 s. Messages at one time keep their order.
std::string encodeMidi(std::vector<TimedMidi> messages);
/// Replaces the file whole or not at all. Throws Error.
void writeMidiFile(const std::filesystem::path& path, const std::vector<TimedMidi>& messages);

} // namespace ringdown
