#include "app/workbench/compare/method_card.h"

#include "widgets/plots/spectrogram_plot.h"
#include "widgets/style/theme.h"

#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>

namespace ringdown {

MethodCard::MethodCard(const QString& title, bool adoptable)
    : plot_(new SpectrogramPlot), hear_(new QPushButton), adopt_(new QPushButton(tr("Adopt"), this)) {
    plot_->setAccessibleName(tr("Spectrogram of %1").arg(title));
    plot_->setModesShown(false);
    hear_->setObjectName("hear");
    hear_->setAccessibleName(tr("Hear %1").arg(title));
    hear_->setToolTip(tr("Hear it"));
    adopt_->setObjectName("adopt");
    adopt_->setAccessibleName(tr("Adopt %1").arg(title));
    adopt_->setToolTip(tr("Make these the bank's modes. Undo brings the others back."));
    adopt_->setVisible(adoptable);
    setHeard(false);

    auto* heading = new QHBoxLayout;
    heading->addWidget(theme::label(title), 1);
    for (QPushButton* button : {hear_, adopt_}) {
        button->setEnabled(false);
        button->setAutoDefault(false);
        heading->addWidget(button);
    }
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(0, 0, 0, 0);
    column->setSpacing(4);
    column->addLayout(heading);
    column->addWidget(plot_, 1);

    connect(hear_, &QPushButton::clicked, this, &MethodCard::hearRequested);
    connect(adopt_, &QPushButton::clicked, this, &MethodCard::adoptRequested);
}

void MethodCard::showPicture(const Spectrogram& picture, double topDb) {
    plot_->setSpectrogram(picture, topDb);
    hear_->setEnabled(true);
    adopt_->setEnabled(true);
}

void MethodCard::setHeard(bool heard) {
    hear_->setIcon(theme::icon(heard ? "stop" : "play"));
    if (!heard)
        plot_->setPlayhead(std::nullopt);
}

} // namespace ringdown
