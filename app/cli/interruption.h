#pragma once

#include "core/base/progress.h"

namespace ringdown::cli {

/// From now on Ctrl+C, or a request to terminate, only sets a flag, so that the work can stop where nothing is half
/// done. A second one ends the program at once.
void deferInterruption();

bool wasInterrupted();

/// Reports to `shown`, and throws Cancelled once there has been an interruption.
Progress untilInterrupted(const Progress& shown);

/// Ends the program as the signal would have, if there was one, so that a script around it stops too.
void endIfInterrupted();

} // namespace ringdown::cli
