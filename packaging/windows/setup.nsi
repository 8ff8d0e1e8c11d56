; The installer for one user. packing.py defines the names in capitals that are not defined here.

Target ${TARGET}
Name "Sidesway"
OutFile "${OUT}"
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma
AllowSkipFiles off
BrandingText "Sidesway ${VERSION}"

!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Sidesway"
!define EXTENSION "Software\Classes\.sway"
!define KIND "Sidesway.Project"
!define PROGRAM "$INSTDIR\${WINDOW_PROGRAM}"

InstallDir "$LOCALAPPDATA\Programs\Sidesway"
InstallDirRegKey HKCU "${ENTRY}" "InstallLocation"

VIProductVersion "${VERSION}.0"
VIAddVersionKey "CompanyName" "${PUBLISHER}"
VIAddVersionKey "FileDescription" "Sidesway Setup"
VIAddVersionKey "FileVersion" "${VERSION}"
VIAddVersionKey "LegalCopyright" "${PUBLISHER}; MIT licence"
VIAddVersionKey "ProductName" "Sidesway"
VIAddVersionKey "ProductVersion" "${VERSION}"

!ifdef SIGNING
  !uninstfinalize '"${PYTHON}" "${SIGNING}" "%1"' = 0
!endif

!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include x64.nsh

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "${PROGRAM}"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "Sidesway will be removed. Your projects and settings stay."
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!macro Refuse text
  MessageBox MB_OK|MB_ICONSTOP "${text}" /SD IDOK
  SetErrorLevel 2
  Abort "${text}"
!macroend

; Windows lets nobody write to a program that is running. It is never ended from here: it may hold unsaved work.
!macro RequireClosed program
  ${DoWhile} ${FileExists} "${program}"
    ClearErrors
    FileOpen $0 "${program}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION \
        "Sidesway is running. Save your work and close it, then choose Retry." /SD IDCANCEL IDRETRY`
      SetErrorLevel 2
      Abort "Sidesway is running. Nothing was changed."
    ${EndIf}
  ${Loop}
!macroend

!macro RequireAllClosed folder
  !insertmacro RequireClosed "${folder}\${WINDOW_PROGRAM}"
  !insertmacro RequireClosed "${folder}\sidesway.exe"
!macroend

!macro AnnounceAssociations
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Function .onInit
  ${IfNot} ${AtLeastWin10}
  ${OrIfNot} ${RunningX64}
    !insertmacro Refuse "Sidesway needs 64-bit Windows 10 or later."
  ${EndIf}
FunctionEnd

; Asked before the old version goes, so that a wrong folder costs nothing.
Function RequireWritable
  CreateDirectory "$INSTDIR"
  ClearErrors
  GetTempFileName $0 "$INSTDIR"
  ${If} ${Errors}
    !insertmacro Refuse "You cannot write in $INSTDIR. Run Setup again and choose another folder."
  ${EndIf}
  Delete $0
FunctionEnd

; Only the old uninstaller knows which files were the old version's.
Function RemoveOldVersion
  ReadRegStr $1 HKCU "${ENTRY}" "InstallLocation"
  ${If} $1 != ""
  ${AndIf} ${FileExists} "$1\Uninstall.exe"
    !insertmacro RequireAllClosed $1
    DetailPrint "Removing the version in $1"
    ClearErrors
    ExecWait '"$1\Uninstall.exe" /S _?=$1' $0  ; _?= makes it run in place, so that it can be waited for
    ${If} ${Errors}
    ${OrIf} $0 != 0
      !insertmacro Refuse "The version in $1 could not be removed. Uninstall it, then run Setup again."
    ${EndIf}
    Delete "$1\Uninstall.exe"
    RMDir $1
  ${EndIf}
FunctionEnd

Section
  Call RequireWritable
  !insertmacro RequireAllClosed $INSTDIR
  Call RemoveOldVersion

  ; The uninstaller comes first, so that an install which fails halfway can be removed.
  SetOutPath "$INSTDIR"
  WriteUninstaller "$INSTDIR\Uninstall.exe"
  WriteRegStr HKCU "${ENTRY}" "DisplayName" "Sidesway"
  WriteRegStr HKCU "${ENTRY}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${ENTRY}" "DisplayIcon" "${PROGRAM},0"
  WriteRegStr HKCU "${ENTRY}" "Publisher" "${PUBLISHER}"
  WriteRegStr HKCU "${ENTRY}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${ENTRY}" "UninstallString" '"$INSTDIR\Uninstall.exe"'
  WriteRegStr HKCU "${ENTRY}" "QuietUninstallString" '"$INSTDIR\Uninstall.exe" /S'
  WriteRegDWORD HKCU "${ENTRY}" "EstimatedSize" ${KIBIBYTES}
  WriteRegDWORD HKCU "${ENTRY}" "NoModify" 1
  WriteRegDWORD HKCU "${ENTRY}" "NoRepair" 1

  File /r "${FILES}"

  CreateShortcut "$SMPROGRAMS\Sidesway.lnk" "${PROGRAM}" "" "" "" "" "" "Buckling analysis of plane frames"
  WriteRegStr HKCU "${EXTENSION}" "" "${KIND}"
  WriteRegStr HKCU "Software\Classes\${KIND}" "" "Sidesway project"
  WriteRegStr HKCU "Software\Classes\${KIND}\DefaultIcon" "" "${PROGRAM},0"
  WriteRegStr HKCU "Software\Classes\${KIND}\shell\open\command" "" '"${PROGRAM}" "%1"'
  !insertmacro AnnounceAssociations
SectionEnd

Section Uninstall
  !insertmacro RequireAllClosed $INSTDIR
  !include "${REMOVE}"
  Delete "$INSTDIR\Uninstall.exe"
  RMDir "$INSTDIR"

  Delete "$SMPROGRAMS\Sidesway.lnk"
  ReadRegStr $0 HKCU "${EXTENSION}" ""
  ${If} $0 == "${KIND}"
    DeleteRegValue HKCU "${EXTENSION}" ""
    DeleteRegKey /ifempty HKCU "${EXTENSION}"
  ${EndIf}
  DeleteRegKey HKCU "Software\Classes\${KIND}"
  DeleteRegKey HKCU "${ENTRY}"
  !insertmacro AnnounceAssociations
SectionEnd
