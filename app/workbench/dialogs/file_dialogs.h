#pragma once

#include <QString>

#include <filesystem>
#include <optional>

class QWidget;

namespace ringdown {

// Each gives nothing if the user cancels, and starts in the folder that was last used.

QString soundFilter();
QString bankFilter();
QString soundOrBankFilter();

std::optional<std::filesystem::path> askToOpen(QWidget* parent, const QString& title, const QString& filters);
std::optional<std::filesystem::path> askForFolder(QWidget* parent, const QString& title);

/// A name typed with no extension gets that of the chosen filter, as in "Pictures (*.png)".
std::optional<std::filesystem::path> askToSave(QWidget* parent, const QString& title, const QString& filters,
                                               const std::filesystem::path& suggestion);

} // namespace ringdown
