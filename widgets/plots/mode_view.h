#pragma once

#include "core/bank/mode_bank.h"
#include "widgets/plots/plot.h"

namespace ringdown {

/// One step of a drag, for every selected mode.
struct ModeMove {
    double frequencyRatio = 1;
    double decayRatio = 1;
    double levelDb = 0;
};

/// A plot in which modes are selected and dragged. A drag lifts them into the live layer, and so paints no others.
class ModeView : public Plot {
    Q_OBJECT
public:
    explicit ModeView(QWidget* parent = nullptr);

    /// The bank as it sounds.
    void setBank(std::shared_ptr<const ModeBank> bank);
    void setSelection(const ModeIds& ids);
    /// Where to take hold of a mode.
    virtual QPointF handleOf(const Mode& mode) const = 0;

signals:
    void selectionRequested(const ringdown::ModeIds& ids);
    void moved(const ringdown::ModeMove& move);
    void moveFinished();

protected:
    /// `weight` is from 0 for a mode that hardly counts to 1 for the strongest.
    virtual void paintMode(QPainter& painter, const Mode& mode, double weight, bool selected) const = 0;
    virtual bool shows(const Mode& /*mode*/) const { return true; }
    virtual double distanceTo(const Mode& mode, QPointF pixel) const;
    virtual ModeMove moveBetween(QPointF from, QPointF to, const Mode& held, QPointF grip) const = 0;
    /// What a drag over empty space takes in.
    virtual QRectF boxBetween(QPointF from, QPointF to) const { return QRectF(from, to).normalized(); }
    virtual bool inBox(const Mode& mode, const QRectF& box) const { return box.contains(handleOf(mode)); }
    virtual void bankChanged() {}

    const ModeBank& bank() const { return *bank_; }
    bool dragging() const { return held_.has_value(); }
    const Mode* modeAt(QPointF pixel) const;

    void paintLayer(Layer layer, QPainter& painter) override;
    QString readOut(QPointF pixel) const override;
    Qt::CursorShape cursorAt(QPointF pixel) const override;
    void pointerPressed(const QMouseEvent& event) override;
    void pointerDragged(const QMouseEvent& event) override;
    void pointerReleased(const QMouseEvent& event) override;
    void mousePressEvent(QMouseEvent* event) override;

private:
    /// Whether the selected modes are in the live layer.
    bool lifted() const { return held_ && travelled_; }

    std::shared_ptr<const ModeBank> bank_;
    ModeIds selection_;
    double strongestDb_ = 0;

    QPointF pressedAt_;
    QPointF draggedTo_;
    bool travelled_ = false;
    std::optional<Mode> held_;
    std::optional<ModeIds> keptBesideBox_; ///< while a box is being drawn
};

} // namespace ringdown
