; The Windows installer. build.py gives FOLDER, ICONS, OUT and VERSION.
Target amd64-unicode
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma
Name Vedette
BrandingText "Vedette ${VERSION}"
OutFile "${OUT}"
InstallDir "$LOCALAPPDATA\Programs\Vedette"

!define UNINSTALL "Software\Microsoft\Windows\CurrentVersion\Uninstall\Vedette"
!define CLASSES "Software\Classes"
!define EDITOR "$INSTDIR\vedette-editor.exe"
InstallDirRegKey HKCU "${UNINSTALL}" InstallLocation

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh
!define MUI_ICON "${ICONS}/vedette.ico"
!define MUI_UNICON "${ICONS}/vedette.ico"
!define MUI_WELCOMEFINISHPAGE_BITMAP installer.bmp
!define MUI_WELCOMEPAGE_TEXT "$(Welcome)"
!define MUI_FINISHPAGE_RUN "${EDITOR}"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "$(DataKept)"
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
; Windows' own language is taken if it is one of these, and otherwise the first.
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE French

LangString Welcome ${LANG_ENGLISH} "Vedette is an editor for catalogue records in INTERMARC.$\n$\nIt will be installed for you alone, and needs no administrator's rights. An earlier version is replaced; your records, authorities and settings are kept."
LangString Welcome ${LANG_FRENCH} "Vedette est un éditeur de notices en INTERMARC.$\n$\nL’installation ne concerne que votre compte, et ne demande pas de droits d’administration. Une version antérieure est remplacée ; vos notices, vos autorités et vos réglages sont conservés."
LangString DataKept ${LANG_ENGLISH} "Vedette will be removed. Your records, authorities, settings and training progress are kept."
LangString DataKept ${LANG_FRENCH} "Vedette va être désinstallé. Vos notices, vos autorités, vos réglages et votre progression sont conservés."
LangString Running ${LANG_ENGLISH} "Vedette is open. Save your work, close it, and try again."
LangString Running ${LANG_FRENCH} "Vedette est ouvert. Enregistrez votre travail, fermez-le, puis recommencez."
LangString Records ${LANG_ENGLISH} "Catalogue records"
LangString Records ${LANG_FRENCH} "Notices de catalogue"
LangString Bundle ${LANG_ENGLISH} "Vedette exercises"
LangString Bundle ${LANG_FRENCH} "Série d’exercices Vedette"

; Taking its files from a running editor would crash it. Windows lets nobody write to a program that runs.
!macro WaitUntilClosed PROGRAM
  ${Do}
    ${IfNot} ${FileExists} "$INSTDIR\${PROGRAM}"
      ${Break}
    ${EndIf}
    ClearErrors
    FileOpen $0 "$INSTDIR\${PROGRAM}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(Running)" /SD IDCANCEL IDRETRY`
      SetErrorLevel 2
      Quit
    ${EndIf}
  ${Loop}
!macroend

!macro RemoveProgram
  !insertmacro WaitUntilClosed vedette-editor.exe
  !insertmacro WaitUntilClosed vedette.exe
  ${If} ${FileExists} "$INSTDIR\_internal\vedette\*.*"
    RMDir /r "$INSTDIR\_internal"
  ${EndIf}
!macroend

!macro FileType NAME DESCRIPTION
  WriteRegStr HKCU "${CLASSES}\${NAME}" "" "${DESCRIPTION}"
  WriteRegStr HKCU "${CLASSES}\${NAME}\DefaultIcon" "" "${EDITOR},0"
  WriteRegStr HKCU "${CLASSES}\${NAME}\shell\open" FriendlyAppName Vedette
  WriteRegStr HKCU "${CLASSES}\${NAME}\shell\open\command" "" '"${EDITOR}" "%1"'
!macroend

; Vedette joins "Open with". A double click becomes ours only where no other program has it.
!macro Associate SUFFIX NAME
  WriteRegStr HKCU "${CLASSES}\${SUFFIX}\OpenWithProgids" "${NAME}" ""
  ReadRegStr $0 HKCR "${SUFFIX}" ""
  ReadRegStr $1 HKCU "${CLASSES}\${SUFFIX}" ""
  ${If} "$0$1" == ""
  ${AndIf} "${SUFFIX}" != ".xml"
    WriteRegStr HKCU "${CLASSES}\${SUFFIX}" "" "${NAME}"
  ${EndIf}
!macroend

!macro Dissociate SUFFIX NAME
  DeleteRegValue HKCU "${CLASSES}\${SUFFIX}\OpenWithProgids" "${NAME}"
  ReadRegStr $0 HKCU "${CLASSES}\${SUFFIX}" ""
  ${If} $0 == "${NAME}"
    DeleteRegValue HKCU "${CLASSES}\${SUFFIX}" ""
  ${EndIf}
!macroend

!macro EachSuffix ACTION
  !insertmacro ${ACTION} .not Vedette.Records
  !insertmacro ${ACTION} .mrc Vedette.Records
  !insertmacro ${ACTION} .mrk Vedette.Records
  !insertmacro ${ACTION} .xml Vedette.Records
  !insertmacro ${ACTION} .vedette-bundle Vedette.Bundle
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Section
  !insertmacro RemoveProgram
  SetOutPath "$INSTDIR"
  File /r "${FOLDER}/*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  SetOutPath "$DOCUMENTS" ; where the shortcut starts
  CreateShortcut "$SMPROGRAMS\Vedette.lnk" "${EDITOR}"
  !insertmacro FileType Vedette.Records "$(Records)"
  !insertmacro FileType Vedette.Bundle "$(Bundle)"
  !insertmacro EachSuffix Associate
  WriteRegStr HKCU "${UNINSTALL}" DisplayName Vedette
  WriteRegStr HKCU "${UNINSTALL}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL}" DisplayIcon "${EDITOR}"
  WriteRegStr HKCU "${UNINSTALL}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${UNINSTALL}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${UNINSTALL}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  ${GetSize} "$INSTDIR" /S=0K $0 $1 $2
  WriteRegDWORD HKCU "${UNINSTALL}" EstimatedSize $0
  WriteRegDWORD HKCU "${UNINSTALL}" NoModify 1
  WriteRegDWORD HKCU "${UNINSTALL}" NoRepair 1
SectionEnd

; The user's folder, $LOCALAPPDATA\Vedette, is never touched.
Section Uninstall
  !insertmacro RemoveProgram
  Delete "$INSTDIR\vedette.exe"
  Delete "$INSTDIR\vedette-editor.exe"
  Delete "$INSTDIR\LICENCES.txt"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\Vedette.lnk"
  DeleteRegKey HKCU "${CLASSES}\Vedette.Records"
  DeleteRegKey HKCU "${CLASSES}\Vedette.Bundle"
  !insertmacro EachSuffix Dissociate
  DeleteRegKey HKCU "${UNINSTALL}"
SectionEnd
