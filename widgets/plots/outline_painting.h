#pragma once

#include "core/signal/outline.h"
#include "widgets/plots/plot.h"

namespace ringdown {

/// Draws what a plot of level against time has in view of a sound that begins at `startSeconds`.
void paintOutline(QPainter& painter, const Plot& plot, const Outline& outline, double startSeconds);

} // namespace ringdown
