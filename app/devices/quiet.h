#pragma once

namespace ringdown {

/// ALSA and JACK print a dozen lines whenever they are asked for a device that is not there. This stops them: a missing
/// device is ordinary, and is reported in our own words where it matters.
void quietSoundLibraries();

} // namespace ringdown
