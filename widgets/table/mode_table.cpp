#include "widgets/table/mode_table.h"

#include "widgets/style/theme.h"

#include <QCoreApplication>
#include <QHeaderView>
#include <QKeyEvent>
#include <QPainter>
#include <QScopedValueRollback>
#include <QStyledItemDelegate>

namespace ringdown {
namespace {

/// Draws switches as lamps, and a share as a bar.
class ModeCell : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        const QRectF cell = option.rect;
        painter->save();
        if (option.state.testFlag(QStyle::State_Selected))
            painter->fillRect(cell, option.palette.color(QPalette::Active, QPalette::Highlight));
        painter->setRenderHint(QPainter::Antialiasing);
        const auto ink = index.data(Qt::ForegroundRole).value<QColor>();
        if (const QVariant check = index.data(Qt::CheckStateRole); check.isValid()) {
            paintSwitch(*painter, cell.center(), ModeColumn{index.column()}, check.toInt() == Qt::Checked);
        } else if (const QVariant share = index.data(ModeTableModel::shareRole); share.isValid()) {
            const QRectF bar(cell.left() + 10, cell.center().y() - 2, cell.width() - 20, 4);
            painter->setPen(Qt::NoPen);
            painter->setBrush(theme::outline);
            painter->drawRoundedRect(bar, 2, 2);
            painter->setBrush(ink != theme::text                                   ? theme::faint
                              : ModeColumn{index.column()} == ModeColumn::Strength ? theme::accent
                                                                                   : theme::signal);
            painter->drawRoundedRect(QRectF(bar.topLeft(), QSizeF(bar.width() * share.toDouble(), 4)), 2, 2);
        } else {
            const QRect inside = option.rect.adjusted(4, 0, -4, 0);
            painter->setPen(option.state.testFlag(QStyle::State_Selected) ? ink.lighter(125) : ink);
            painter->drawText(inside, index.data(Qt::TextAlignmentRole).toInt(),
                              option.fontMetrics.elidedText(index.data().toString(), Qt::ElideRight, inside.width()));
        }
        if (option.state.testFlag(QStyle::State_HasFocus)) {
            painter->setPen(theme::faded(theme::accent, 0.6));
            painter->setBrush(Qt::NoBrush);
            painter->drawRoundedRect(cell.adjusted(0.5, 0.5, -0.5, -0.5), 3, 3);
        }
        painter->restore();
    }

protected:
    // The table works the switches itself, over the whole cell.
    bool editorEvent(QEvent* /*event*/, QAbstractItemModel* /*model*/, const QStyleOptionViewItem& /*option*/,
                     const QModelIndex& /*index*/) override {
        return false;
    }

private:
    static void paintSwitch(QPainter& painter, QPointF centre, ModeColumn column, bool on) {
        if (column == ModeColumn::On) {
            painter.setPen(QPen(on ? theme::accent : theme::faint, 1.2));
            painter.setBrush(on ? QBrush(theme::accent) : QBrush());
            painter.drawEllipse(centre, 3.8, 3.8);
            return;
        }
        const QRectF key(centre - QPointF(8, 7), QSizeF(16, 14));
        painter.setPen(Qt::NoPen);
        painter.setBrush(on ? theme::signal : theme::raised);
        painter.drawRoundedRect(key, 3, 3);
        painter.setFont(theme::smallFont());
        painter.setPen(on ? theme::well : theme::muted);
        painter.drawText(key, Qt::AlignCenter, ModeTable::tr("S", "solo"));
    }
};

/// Marks the sorted column with an arrow that takes no room from its title.
class ModeHeader : public QHeaderView {
public:
    explicit ModeHeader(QWidget* parent) : QHeaderView(Qt::Horizontal, parent) {}

protected:
    void paintSection(QPainter* painter, const QRect& cell, int column) const override {
        const auto about = [&](int role) { return model()->headerData(column, Qt::Horizontal, role); };
        const bool sorted = column == sortIndicatorSection();
        QRect words;
        painter->fillRect(cell, theme::well);
        painter->fillRect(cell.adjusted(0, cell.height() - 1, 0, 0), theme::line);
        painter->setPen(sorted ? theme::text : theme::muted);
        painter->drawText(cell.adjusted(4, 2, -4, 0), about(Qt::TextAlignmentRole).toInt(),
                          about(Qt::DisplayRole).toString(), &words);
        if (sorted)
            theme::icon(sortIndicatorOrder() == Qt::AscendingOrder ? "up" : "down")
                .paint(painter, QRect(words.center().x() - 5, cell.top() - 1, 11, 11));
    }
};

bool isSwitch(const QModelIndex& index) {
    return index.isValid() && index.flags().testFlag(Qt::ItemIsUserCheckable);
}

} // namespace

ModeTable::ModeTable(QWidget* parent) : QTableView(parent), modes_(new ModeTableModel(this)) {
    setAccessibleName(tr("Modes"));
    // Qt would follow each selected cell through a change of order, which is slow. This comes before its connection.
    connect(modes_, &ModeTableModel::layoutAboutToBeChanged, this, [this] {
        const QScopedValueRollback guard(following_, true);
        clearSelection();
    });
    setModel(modes_);
    setItemDelegate(new ModeCell(this));
    setSelectionBehavior(SelectRows);
    setEditTriggers(DoubleClicked | EditKeyPressed);
    setTabKeyNavigation(false);
    setShowGrid(false);
    setAlternatingRowColors(true);
    setHorizontalScrollMode(ScrollPerPixel);
    setHorizontalHeader(new ModeHeader(this));
    horizontalHeader()->setSectionsClickable(true);
    verticalHeader()->hide();
    verticalHeader()->setMinimumSectionSize(20);
    verticalHeader()->setDefaultSectionSize(20);
    horizontalHeader()->setStretchLastSection(true);
    int column = 0;
    for (const int pixels : {30, 34, 78, 66, 62, 66, 46, 66, 76, 60})
        setColumnWidth(column++, pixels);
    setSortingEnabled(true);
    sortByColumn(static_cast<int>(ModeColumn::Strength), Qt::DescendingOrder);

    connect(modes_, &ModeTableModel::modelAboutToBeReset, this, [this] {
        const QModelIndex current = currentIndex();
        cursor_ = current.isValid() ? std::optional(std::pair(modes_->modeAt(current.row()).id, current.column()))
                                    : std::nullopt;
    });
    connect(modes_, &ModeTableModel::modelReset, this, [this] {
        setAutoScroll(false);
        if (cursor_)
            selectionModel()->setCurrentIndex(modes_->index(modes_->rowOf(cursor_->first), cursor_->second),
                                              QItemSelectionModel::NoUpdate);
        setAutoScroll(true);
        showSelection();
    });
    connect(modes_, &ModeTableModel::layoutChanged, this, &ModeTable::showSelection);
}

void ModeTable::setSelection(const ModeIds& ids) {
    if (ids == selection_)
        return;
    selection_ = ids;
    showSelection();
    for (int row = 0; row < modes_->rowCount(); ++row)
        if (ids.contains(modes_->modeAt(row).id)) {
            const QModelIndex first = modes_->index(row, static_cast<int>(ModeColumn::Frequency));
            selectionModel()->setCurrentIndex(first, QItemSelectionModel::NoUpdate);
            return scrollTo(first);
        }
}

void ModeTable::showSelection() {
    QItemSelection ranges;
    const auto selected = [this](int row) {
        return row < modes_->rowCount() && selection_.contains(modes_->modeAt(row).id);
    };
    for (int row = 0, first = 0; row < modes_->rowCount(); ++row)
        if (!selected(row))
            first = row + 1;
        else if (!selected(row + 1))
            ranges.select(modes_->index(first, 0), modes_->index(row, modes_->columnCount() - 1));
    const QScopedValueRollback guard(following_, true);
    selectionModel()->select(ranges, QItemSelectionModel::ClearAndSelect);
}

void ModeTable::selectionChanged(const QItemSelection& selected, const QItemSelection& deselected) {
    QTableView::selectionChanged(selected, deselected);
    if (following_)
        return;
    selection_.clear();
    for (const QItemSelectionRange& range : selectionModel()->selection())
        for (int row = range.top(); row <= range.bottom(); ++row)
            selection_.insert(modes_->modeAt(row).id);
    emit selectionRequested(selection_);
}

QItemSelectionModel::SelectionFlags ModeTable::selectionCommand(const QModelIndex& index, const QEvent* event) const {
    if (event && event->isSinglePointEvent() && isSwitch(index))
        return QItemSelectionModel::NoUpdate;
    return QTableView::selectionCommand(index, event);
}

void ModeTable::toggle(const QModelIndex& index) {
    const bool on = index.data(Qt::CheckStateRole).toInt() == Qt::Checked;
    modes_->setData(index, on ? Qt::Unchecked : Qt::Checked, Qt::CheckStateRole);
}

void ModeTable::mousePressEvent(QMouseEvent* event) {
    const QModelIndex index = indexAt(event->pos());
    if (event->button() == Qt::LeftButton && isSwitch(index))
        toggle(index);
    else
        QTableView::mousePressEvent(event);
}

void ModeTable::keyPressEvent(QKeyEvent* event) {
    const bool enter = (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) && state() != EditingState;
    const bool digit = event->key() == Qt::Key_Minus || (event->key() >= Qt::Key_0 && event->key() <= Qt::Key_9);
    if (enter && isSwitch(currentIndex()))
        toggle(currentIndex());
    else if (enter)
        edit(currentIndex(), AllEditTriggers, nullptr);
    else if (!digit || !edit(currentIndex(), AllEditTriggers, nullptr))
        QTableView::keyPressEvent(event);
    else if (QWidget* editor = indexWidget(currentIndex()))
        QCoreApplication::sendEvent(editor, event);
}

} // namespace ringdown
