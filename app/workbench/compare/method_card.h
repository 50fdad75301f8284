#pragma once

#include "core/signal/spectrogram.h"

#include <QWidget>

class QPushButton;

namespace ringdown {

class SpectrogramPlot;

/// One sound of a comparison: its name and its spectrogram, with buttons to hear it and to adopt it.
class MethodCard : public QWidget {
    Q_OBJECT
public:
    MethodCard(const QString& title, bool adoptable);

    SpectrogramPlot& plot() { return *plot_; }
    /// Its buttons work from then on.
    void showPicture(const Spectrogram& picture, double topDb);
    void setHeard(bool heard);

signals:
    void hearRequested();
    void adoptRequested();

private:
    SpectrogramPlot* plot_;
    QPushButton* hear_;
    QPushButton* adopt_;
};

} // namespace ringdown
