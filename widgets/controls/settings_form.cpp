#include "widgets/controls/settings_form.h"

#include <QVBoxLayout>

namespace ringdown {

SettingsForm::SettingsForm(QWidget* parent) : QWidget(parent) {
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(0, 0, 0, 0);
    column->setSpacing(4);
}

SettingRow* SettingsForm::add(const SettingInfo& info) {
    auto* added = new SettingRow(info);
    layout()->addWidget(added);
    rows_.push_back(added);
    connect(added, &SettingRow::edited, this, &SettingsForm::edited);
    connect(added, &SettingRow::finished, this, &SettingsForm::finished);
    connect(added, &SettingRow::refused, this, &SettingsForm::refused);
    return added;
}

SettingRow* SettingsForm::row(std::string_view key) const {
    const auto found = std::ranges::find(rows_, key, [](const SettingRow* each) { return each->info().key; });
    return found == rows_.end() ? nullptr : *found;
}

} // namespace ringdown
