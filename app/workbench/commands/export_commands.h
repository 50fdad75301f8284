#pragma once

#include "app/workbench/workbench.h"

namespace ringdown {

/// The File menu's ways of taking a sound elsewhere.
class ExportCommands : public QObject {
    Q_OBJECT
public:
    ExportCommands(Workbench& bench, QMenu* menu);

private:
    void exportWav();

    Workbench& bench_;
    Worker writer_;
};

} // namespace ringdown
