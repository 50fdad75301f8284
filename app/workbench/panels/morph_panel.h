#pragma once

#include "app/workbench/workbench.h"

namespace ringdown {

/// Chooses a partner bank, and how much to take from it.
class MorphPanel : public QWidget {
    Q_OBJECT
public:
    explicit MorphPanel(Workbench& bench);

private:
    void choosePartner();

    Workbench& bench_;
    Worker reader_;
};

} // namespace ringdown
