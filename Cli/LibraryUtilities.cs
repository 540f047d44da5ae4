// Plain utilities that the library has and does not make public. They solve nothing, so the command may share them.
global using MssPinn.Reliability.Results.Writing;
global using AtomicFile = MssPinn.Reliability.Storage.AtomicFile;
global using CellAddress = MssPinn.Reliability.Formats.Spreadsheets.CellAddress;
global using Spelling = MssPinn.Reliability.Expressions.Spelling;
global using TimeGrid = MssPinn.Reliability.Results.TimeGrid;
