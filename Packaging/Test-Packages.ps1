<#
.SYNOPSIS
Packs MssPinn, and uses the packages from a folder outside the checkout as a stranger would.
.DESCRIPTION
Native AOT needs the platform's linker: clang and zlib on Linux.
#>
$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true

$checkout = Split-Path $PSScriptRoot

# No space in the name: the Native AOT linker cannot take its libraries from a package cache with one in its path.
$work = (New-Item -ItemType Directory (Join-Path ([IO.Path]::GetTempPath()) "msspinn-packages-$(New-Guid)")).FullName
$feed = Join-Path $work feed

# No cache can hold a stale copy of a version that has never existed.
$version = "0.0.0-check$(Get-Date -Format yyyyMMddHHmmss)"

function Assert([bool] $holds, [string] $claim) {
    if (-not $holds) { throw "Not true: $claim." }
    Write-Host "ok: $claim"
}

function Get-Dependencies([string] $id) {
    $spec = [xml](Get-Content -Raw (Join-Path $work $id "$id.nuspec"))
    ($spec.package.metadata.dependencies.group.dependency | ForEach-Object { if ($_.id -like 'MssPinn*') { $_.id + $_.version } else { $_.id } }) -join ' '
}

function Test-Contents {
    foreach ($id in 'MssPinn.Engine', 'MssPinn.Engine.Gpu', 'MssPinn.Reliability', 'MssPinn.Cli') {
        [IO.Compression.ZipFile]::ExtractToDirectory((Join-Path $feed "$id.$version.nupkg"), (Join-Path $work $id))
        Assert ((Test-Path (Join-Path $work $id README.md)) -and (Test-Path (Join-Path $feed "$id.$version.snupkg"))) "$id has a readme and symbols"
    }
    Assert (@(Get-ChildItem $feed -Filter *.nupkg).Count -eq 4) 'there are four packages'
    Assert ((Get-Dependencies MssPinn.Engine) -eq 'System.Numerics.Tensors') 'Engine needs System.Numerics.Tensors alone'
    Assert ((Get-Dependencies MssPinn.Reliability) -eq "MssPinn.Engine[$version]") 'Reliability needs Engine alone, of its own version'
    Assert ((Get-Dependencies MssPinn.Engine.Gpu).Contains("MssPinn.Engine[$version]")) 'Engine.Gpu needs Engine of its own version'

    $light = 'MssPinn.Engine', 'MssPinn.Reliability'
    $files = $light | ForEach-Object { Get-ChildItem (Join-Path $work $_) -Recurse -File } |
        Where-Object Extension -NotIn '.xml', '.md', '.nuspec', '.rels', '.psmdcp'
    Assert ("$($files.Name)" -eq 'MssPinn.Engine.dll MssPinn.Reliability.dll') 'the two hold one assembly each, and no native code'
    $assemblies = ($files | Measure-Object Length -Sum).Sum
    $packages = ($light | ForEach-Object { Get-Item (Join-Path $feed "$_.$version.nupkg") } | Measure-Object Length -Sum).Sum
    Assert ($assemblies -lt 3e6 -and $packages -lt 3e6) "together they are under 3 MB ($assemblies bytes of assemblies, $packages of packages)"
}

function Test-Tool {
    Set-Content tool.config '<configuration><packageSources><clear /><add key="local" value="feed" /></packageSources></configuration>'
    dotnet tool install MssPinn.Cli --version $version --tool-path tool --configfile tool.config | Out-Null
    tool/msspinn example flow-transmission --output flow.json

    foreach ($code in 'precompiled', 'portable') {
        if ($code -eq 'portable') {
            # With its precompiled code marked as for another platform, the package is to this host what it is to any other.
            $manifest = (Get-ChildItem tool -Recurse -Force -Filter msspinn.deps.json).FullName
            Set-Content $manifest ((Get-Content -Raw $manifest) -replace '"rid": "[^"]*"', '"rid": "elsewhere"')
        }
        $env:DOTNET_HOST_TRACE, $env:DOTNET_HOST_TRACEFILE = 1, (Join-Path $work "$code.log")
        $result = tool/msspinn solve flow.json --check --format json | ConvertFrom-Json
        $precompiled = Select-String 'TRUSTED_PLATFORM_ASSEMBLIES.*runtimes[^:;]*msspinn\.dll' $env:DOTNET_HOST_TRACEFILE -Quiet
        $env:DOTNET_HOST_TRACE = $env:DOTNET_HOST_TRACEFILE = $null

        Assert ([bool]$precompiled -eq ($code -eq 'precompiled')) "the host picks the tool's $code code"
        Assert ($result.status -eq 'converged' -and $result.measuredError -is [double] -and $result.measuredError -le 1e-8) "the $code tool solves the flow system"
    }
}

function Test-NativeProgram {
    Copy-Item (Join-Path $PSScriptRoot Consumer) consumer -Recurse
    $promised = foreach ($project in 'Engine', 'Reliability') {
        $readme = Get-Content -Raw (Join-Path "MssPinn.$project" README.md)
        $snippet = [regex]::Match($readme, '(?s)```csharp\n(?<usings>.*?)\n\n(?<body>.*// (?<output>[^\n]*))\n```').Groups
        Set-Content "consumer/$project.cs" "$($snippet['usings'])`nstatic class ${project}Readme { public static void Run() {`n$($snippet['body'])`n} }"
        $snippet['output'].Value
    }

    # Our packages go to a cache that is thrown away. Others come from the usual one where it has them.
    $usual = (dotnet nuget locals global-packages --list --force-english-output) -replace '^.*?: '
    dotnet publish consumer -o native -v quiet "-p:MssPinnVersion=$version" "-p:RestoreAdditionalProjectSources=$feed" `
        "-p:RestorePackagesPath=$(Join-Path $work cache)" "-p:RestoreAdditionalProjectFallbackFolders=$usual"
    Assert ("$(native/Consumer)" -eq "$promised") 'a Native AOT program solves by every method, and the readmes print what they say'
}

Push-Location $work
try {
    dotnet pack (Join-Path $checkout MssPinn.sln) -c Release -o $feed -v quiet "-p:PackageVersion=$version"
    Test-Contents
    Test-Tool
    Test-NativeProgram
}
finally {
    Pop-Location
    Remove-Item $work -Recurse -Force
}
