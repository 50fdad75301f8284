#pragma once

#include "app/workbench/workbench.h"

#include <QScrollArea>

namespace ringdown {

/// The analysis panel, over a tab for each of the others.
class Sidebar : public QScrollArea {
    Q_OBJECT
public:
    explicit Sidebar(Workbench& bench);
};

} // namespace ringdown
