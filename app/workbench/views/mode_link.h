#pragma once

#include "app/workbench/workbench.h"

namespace ringdown {

/// Makes a plot show the document's modes and selection, and edit them.
void linkModeView(Workbench& bench, ModeView* view);

/// Gives a view of modes the commands for them, as its context menu.
void offerModeCommands(Workbench& bench, QWidget* view);

} // namespace ringdown
