#pragma once

#include "widgets/table/mode_table_model.h"

#include <QTableView>

namespace ringdown {

/// The sortable table of modes. Its selection is a set of ids, which outlasts any change of the rows.
class ModeTable : public QTableView {
    Q_OBJECT
public:
    explicit ModeTable(QWidget* parent = nullptr);

    ModeTableModel& modes() const { return *modes_; }
    void setSelection(const ModeIds& ids);

signals:
    void selectionRequested(const ringdown::ModeIds& ids);

protected:
    using QTableView::setSelection;
    void selectionChanged(const QItemSelection& selected, const QItemSelection& deselected) override;
    QItemSelectionModel::SelectionFlags selectionCommand(const QModelIndex& index, const QEvent* event) const override;
    void mousePressEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    void showSelection();
    void toggle(const QModelIndex& index);

    ModeTableModel* modes_;
    ModeIds selection_;
    bool following_ = false;                       ///< the selection is being set from outside
    std::optional<std::pair<ModeId, int>> cursor_; ///< its mode and column, while the rows are replaced
};

} // namespace ringdown
