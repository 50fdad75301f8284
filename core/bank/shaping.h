#pragma once

#include "core/bank/mode_bank.h"

#include <functional>

namespace ringdown {

/// The reach of the pitch control, up or down.
constexpr double widestSemitones = 60;

/// The bank as it sounds: its shapes, its blend and its noise controls are worked into the modes and the noise layer,
/// and are neutral in the result. The modes keep their order and ids; a morph adds the partner's spare ones after them.
ModeBank shaped(const ModeBank& bank);

/// The shape of the first of these modes, or with no ids the whole bank's.
Shape shapeOf(const ModeBank& bank, const ModeIds& ids = {});

/// Calls `change` on the shape of each of these modes, or with no ids on the whole bank's.
void reshape(ModeBank& bank, const ModeIds& ids, const std::function<void(Shape&)>& change);

/// Sets the pitch control so that the bank sounds at a MIDI note. Given ids, it moves those modes alone, so that the
/// one that gives them their pitch does.
void tuneTo(ModeBank& bank, double note, const ModeIds& ids = {});

/// Makes `other`, as it sounds, the bank that `bank.blend` takes from.
void setPartner(ModeBank& bank, const ModeBank& other);

} // namespace ringdown
