#pragma once

#include "core/bank/mode_bank.h"

#include <QAbstractTableModel>

namespace ringdown {

enum class ModeColumn { On, Solo, Frequency, Note, Decay, Level, Phase, Strength, Confidence, Status };

/// A bank's modes as rows, in an order of its own. It changes nothing: an edit comes out as a request.
class ModeTableModel : public QAbstractTableModel {
    Q_OBJECT
public:
    /// A value from 0 to 1, to draw as a bar.
    static constexpr int shareRole = Qt::UserRole;

    explicit ModeTableModel(QObject* parent = nullptr);

    void setBank(std::shared_ptr<const ModeBank> bank, ModeIds edited);
    void setSolo(const ModeIds& ids);
    void setPrunedShown(bool shown);
    const Mode& modeAt(int row) const { return *rows_[row]; }
    /// -1 if it has no row.
    int rowOf(ModeId id) const;

    int rowCount(const QModelIndex& parent = {}) const override;
    int columnCount(const QModelIndex& parent = {}) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    Qt::ItemFlags flags(const QModelIndex& index) const override;
    bool setData(const QModelIndex& index, const QVariant& value, int role) override;
    void sort(int column, Qt::SortOrder order) override;

signals:
    /// For On and Solo.
    void toggled(ringdown::ModeId id, ringdown::ModeColumn column, bool on);
    /// In Hz (for Note too), seconds, dB or degrees.
    void typed(ringdown::ModeId id, ringdown::ModeColumn column, double value);
    void refused(const QString& why);

private:
    static std::pair<QString, QString> titleAndHelp(int column);
    void arrange(std::shared_ptr<const ModeBank> bank);
    double sortKey(const ModeBank& bank, const Mode& mode) const;
    double dbAboveStrongest(const Mode& mode) const;
    QString text(const Mode& mode, ModeColumn column) const;
    QString toolTip(const Mode& mode, ModeColumn column) const;

    std::shared_ptr<const ModeBank> bank_;
    std::vector<const Mode*> rows_;
    double strongestDb_ = 0;
    ModeIds edited_;
    ModeIds solo_;
    bool prunedShown_ = true;
    ModeColumn sortColumn_ = ModeColumn::Frequency;
    Qt::SortOrder sortOrder_ = Qt::AscendingOrder;
};

} // namespace ringdown
