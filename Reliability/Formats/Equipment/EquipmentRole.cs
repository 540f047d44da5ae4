namespace MssPinn.Reliability.Formats.Equipment;

/// <summary>What the cells of a column hold, which says what units it may have.</summary>
internal enum CellKind
{
    Text,
    Whole,
    Time,
    Rate,
    Share,
    Capacity,
}

/// <summary>What a column of an equipment list may mean.</summary>
/// <param name="Key">That of a component in one line.</param>
/// <param name="Kind">What its cells hold.</param>
/// <param name="Headings">Letters and digits in lower case. Where several columns have one, the first here wins.</param>
internal sealed record EquipmentRole(string Key, CellKind Kind, params string[] Headings)
{
    /// <summary>No key of a component, but one way to tell its count or its duty.</summary>
    public const string Standby = "standby";

    public static readonly EquipmentRole[] All =
    [
        new("name", CellKind.Text,
            "tag", "tagno", "tagnumber", "tagname", "tagid", "equipmenttag", "name", "componentname", "equipmentname",
            "equipmentid", "equipmentno", "equipmentnumber", "componentid", "assetid", "component", "equipment", "id", "asset",
            "item", "unit"),
        new("description", CellKind.Text,
            "description", "equipmentdescription", "desc", "service", "remarks", "notes", "comment"),
        new("count", CellKind.Whole,
            "count", "quantity", "qty", "copies", "installed", "numberinstalled", "numberofunits", "noofunits", "nooff"),
        new("duty", CellKind.Whole, "duty", "onduty", "dutycount", "dutyunits"),
        new(Standby, CellKind.Whole, "standby", "onstandby", "standbycount", "standbyunits"),
        new("capacity", CellKind.Capacity, "capacity", "capacityeach", "unitcapacity", "capacityperunit"),
        new("mttf", CellKind.Time, "mttf", "meantimetofailure"),
        new("mtbf", CellKind.Time, "mtbf", "meantimebetweenfailures", "meantimebetweenfailure"),
        new("failureRate", CellKind.Rate, "failurerate", "failrate", "lambda", "λ", "failures", "fit", "fits", "fpmh"),
        new("life", CellKind.Time, "life", "lifedistribution"),
        new("failureProbability", CellKind.Share, "failureprobability", "probabilityoffailure"),
        new("mttr", CellKind.Time, "mttr", "meantimetorepair", "meantimetorestore", "meanrepairtime", "repairtime"),
        new("repair", CellKind.Time, "repair", "repairdistribution"),
        new("startFailure", CellKind.Share,
            "startfailure", "startfailureprobability", "failtostart", "failuretostart", "failstostart"),
        new("dormancy", CellKind.Share, "dormancy", "dormancyfactor"),
        new("beta", CellKind.Share, "beta", "betafactor", "β", "βfactor", "ccfbeta"),
        new("crew", CellKind.Text, "crew", "repaircrew", "maintenancecrew"),
        new("spare", CellKind.Text, "spare", "sparepart"),
    ];

    public bool IsFailure => Key is "mttf" or "mtbf" or "failureRate" or "life" or "failureProbability";

    public bool IsRepair => Key is "mttr" or "repair";
}
