#pragma once

#include "app/workbench/workbench.h"

#include <QToolBar>

namespace ringdown {

/// The commands that are used most, and the meter.
class ToolBar : public QToolBar {
    Q_OBJECT
public:
    explicit ToolBar(Workbench& bench);

private:
    void addMeter(const Playback& playback);
};

} // namespace ringdown
