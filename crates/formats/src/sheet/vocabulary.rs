//! The headings that are known, and what their columns hold.

use super::words::heading;

pub(super) const LONGEST_HEADING: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Id,
    Name,
    Duration,
    Predecessors,
    Successors,
    /// P6's lists with types and lags, beside which the plain ones give only IDs.
    PredecessorDetails,
    SuccessorDetails,
    /// Jira's number for an issue, which its children give as their parent.
    Alias,
    Parent,
    /// GanttProject's percentages for the resources.
    Loads,
    /// A start and a finish in one cell.
    Timeline,
    MaxLag,
    Resources,
    /// Those that a task needs, or that a resource has.
    Skills,
    Alternatives,
    Rate,
    Capacities,
    Level,
    OutlineNumber,
    Summary,
    Milestone,
    Active,
    Release,
    Deadline,
    Due,
    ConstraintType,
    ConstraintDate,
    ProjectStart,
    Start,
    Finish,
    PercentComplete,
    ActualStart,
    ActualFinish,
    Remaining,
    StatusDate,
    BaselineStart,
    BaselineFinish,
    Priority,
    MaxUnits,
    ResourceType,
    LinkType,
    Lag,
}

impl Role {
    pub const LINKS: [Self; 4] =
        [Self::Predecessors, Self::Successors, Self::PredecessorDetails, Self::SuccessorDetails];

    pub fn is_link(self) -> bool {
        Self::LINKS.contains(&self)
    }

    /// Whether the column tracks a plan. It does not make a row a header, and no fault in it is a refusal.
    pub fn is_tracking(self) -> bool {
        matches!(
            self,
            Self::PercentComplete
                | Self::ActualStart
                | Self::ActualFinish
                | Self::Remaining
                | Self::StatusDate
                | Self::BaselineStart
                | Self::BaselineFinish
                | Self::Priority
        )
    }

    pub fn is_list(self) -> bool {
        self.is_link() || matches!(self, Self::Resources | Self::Skills)
    }
}

/// The headings of each role, as [`heading`] spells them. Of two that are present, the earlier counts.
pub(super) type Vocabulary = [(Role, &'static str)];

pub(super) const TASK_HEADINGS: &Vocabulary = &[
    (
        Role::Id,
        "id|taskid|activityid|issuekey|workitemkey|#|no|nr|n°|number|taskno|tasknumber|task#|row|rowid|rownumber|code|\
         taskcode|itemid",
    ),
    (Role::Alias, "issueid|workitemid"),
    (Role::Parent, "parent|parentid|parentkey|parenttask|epiclink"),
    (Role::Loads, "assignments"),
    (Role::Timeline, "timeline"),
    (Role::PredecessorDetails, "predecessordetails"),
    (Role::SuccessorDetails, "successordetails"),
    (
        Role::Name,
        "taskname|name|activityname|task|tasks|activity|title|primary|primarycolumn|job|vorgangsname|vorgang|aufgabe|\
         nomdelatache|nom|tache|nombredetarea|nombre|tarea|taskdescription|description|itemname|item",
    ),
    (
        Role::Duration,
        "duration|dur|originalduration|plannedduration|estimatedduration|dauer|duree|duracion|durationdays|\
         durationindays|durationhours|durationinhours|durationweeks|durationminutes|days|workingdays|hours|weeks|\
         targetdrtnhrcnt|atcompletionduration|remainingduration|remaindrtnhrcnt|originalestimate",
    ),
    (
        Role::Predecessors,
        "predecessors|predecessor|pred|preds|immediatepredecessors|immediatepredecessor|predecessorids|dependson|\
         dependencies|dependency|after|vorganger|predecesseurs|predecesoras|blockedby|isblockedby|\
         dependenton|inwardissuelinkblocks|waitingon|prerequisites|prerequisite|precededby",
    ),
    (Role::Successors, "successors|successor|nachfolger|successeurs|sucesoras|blocking|blocks|outwardissuelinkblocks"),
    (Role::MaxLag, "maxlag|maximumlag|maxlags"),
    (
        Role::Resources,
        "resourcenames|resourcename|resources|resource|assignedto|ressourcennamen|ressourcen|nomsressources|\
         ressources|nombresdelosrecursos|recursos|assignee|assignees|who|owner|owners|person|people",
    ),
    (
        Role::Skills,
        "skills|skill|requiredskills|requiredskill|skillsrequired|skillsneeded|qualifikationen|competences|habilidades",
    ),
    (Role::Alternatives, "alternatives|alternativeresources|anyof|oneof|alternativen|alternativas"),
    (Role::Capacities, "capacities"),
    (Role::Level, "outlinelevel|level|indent|gliederungsebene|niveauhierarchique|niveldeesquema"),
    (Role::OutlineNumber, "outlinenumber|wbs|pspcode|edt"),
    (Role::Summary, "summary"),
    (Role::Milestone, "milestone|meilenstein|jalon|hito"),
    (Role::Active, "active|aktiv|actif|activo"),
    (Role::Release, "release|releasedate|earlieststart|notbefore|startnoearlierthan|earliestbegin"),
    (Role::Deadline, "deadline|latestfinish|finishnolaterthan|stichtag|echeance|fechalimite"),
    (Role::Due, "due|duedate"),
    (Role::ConstraintType, "constrainttype|primaryconstraint"),
    (Role::ConstraintDate, "constraintdate|primaryconstraintdate"),
    (Role::ProjectStart, "projectstart"),
    (Role::Start, "start|startdate|anfang|debut|comienzo|begindate|timelinestart|plannedstart|targetstart|starton"),
    (Role::Finish, "finish|finishdate|end|enddate|ende|fin|timelineend|plannedfinish|plannedend|targetend"),
    (
        Role::PercentComplete,
        "%complete|percentcomplete|duration%complete|activity%complete|complete|completion|progress|%done|percentdone|\
         %completed|%abgeschlossen|%acheve|%completado",
    ),
    (Role::ActualStart, "actualstart|actualstartdate|aktuelleranfang|istanfang|debutreel|comienzoreal"),
    (
        Role::ActualFinish,
        "actualfinish|actualfinishdate|actualend|actualenddate|aktuellesende|istende|finreelle|finreal",
    ),
    (Role::Remaining, "remaining|remainingdays|verbleibendedauer|restdauer|dureerestante|duracionrestante"),
    (Role::StatusDate, "statusdate|datadate"),
    (Role::BaselineStart, "baselinestart|blprojectstart"),
    (Role::BaselineFinish, "baselinefinish|baselineend|blprojectfinish"),
    (Role::Priority, "priority|prioritat|priorite|prioridad"),
];

/// Headings of the remaining duration that give the duration itself, if no other does.
pub(super) const REMAINING: &str = "remainingduration|remaindrtnhrcnt";

/// Headings of resources that may as well say who answers for a task.
pub(super) const PEOPLE: &str = "assignee|assignees|who|owner|owners|person|people";

/// The columns whose loss would change the schedule, with their usual headings.
pub(super) const TIMING: [(Role, &str); 13] = [
    (Role::Duration, "Duration"),
    (Role::Predecessors, "Predecessors"),
    (Role::Successors, "Successors"),
    (Role::MaxLag, "Max Lag"),
    (Role::Resources, "Resource Names"),
    (Role::Capacities, "Capacities"),
    (Role::Level, "Outline Level"),
    (Role::Release, "Release"),
    (Role::Deadline, "Deadline"),
    (Role::Due, "Due Date"),
    (Role::ConstraintType, "Constraint Type"),
    (Role::ConstraintDate, "Constraint Date"),
    (Role::ProjectStart, "Project Start"),
];

pub(super) const RESOURCE_HEADINGS: &Vocabulary = &[
    (
        Role::Name,
        "resourcename|resource|name|resourcenames|resources|ressourcenname|ressource|nomdelaressource|nom|\
         nombredelrecurso|recurso|nombre",
    ),
    (
        Role::MaxUnits,
        "maxunits|maximumunits|capacity|maxeinheiten|maxeinh|kapazitat|capacitemax|capacite|capacidadmaxima|capacidad|\
         available|units|quantity|count",
    ),
    (Role::ResourceType, "type|art|tipo"),
    (Role::Skills, "skills|skill|qualifications|qualifikationen|competences|habilidades"),
    (
        Role::Rate,
        "rate|stdrate|standardrate|hourlyrate|rateperhour|dayrate|dailyrate|rateperday|standardsatz|tauxstandard|tasaestandar",
    ),
];

/// For a table with one link in each row.
pub(super) const LINK_HEADINGS: &Vocabulary = &[
    (Role::Predecessors, "predecessor|predecessorid|predecessoractivityid"),
    (Role::Successors, "successor|successorid|successoractivityid"),
    (Role::LinkType, "relationshiptype|linktype|dependencytype|relationship|type"),
    (Role::Lag, "lag"),
];

/// Columns that bear on timing in the planner's own program, each with the values that do not.
pub(super) const UNHONOURED: [(&str, &str); 8] = [
    (
        "taskmode|vorgangsmodus|modetache|mododetarea",
        "autoscheduled|auto|automatischgeplant|planifieautomatiquement|programadaautomaticamente",
    ),
    (
        "%workcomplete|actualduration|work|effort|levelingdelay|delay|lag|lead|allocation|allocation%|%allocation|\
         weight|recurring|availablefrom|availableto|availability",
        "0|0%|0days|0edays|0hrs|0h|0d|no",
    ),
    ("calendar|taskcalendar|basecalendar|resourcecalendar", "standard"),
    ("activitytype", "taskdependent|startmilestone|finishmilestone"),
    ("activitystatus", "notstarted"),
    ("secondaryconstraint", "none"),
    ("linktype|dependencytype|relationship", "fs"),
    ("effortdriven|ignoreresourcecalendar", "no"),
];

/// Columns that cannot bear on timing, and so need no note.
pub(super) const HARMLESS: &str =
    "notes|note|comment|comments|id|uniqueid|indicators|initials|group|materiallabel|pieces|mode|chosenresources|slack";

/// The role, and the rank of this heading among the role's.
pub(super) fn role_of(title: &str, vocabulary: &Vocabulary) -> Option<(Role, usize)> {
    let heading = (title.len() <= LONGEST_HEADING).then(|| heading(title))?;
    let find = |heading: &str| {
        // Most cells are no headings, and a plain search says so fastest.
        let mut near = vocabulary.iter().filter(|(_, words)| !heading.is_empty() && words.contains(heading));
        near.find_map(|&(role, words)| Some((role, words.split('|').position(|known| known == heading)?)))
    };
    // Links may be spread over Predecessor 1, Predecessor 2 and so on.
    let numbered = || find(heading.trim_end_matches(|digit: char| digit.is_ascii_digit()));
    find(&heading).or_else(|| numbered().filter(|(role, _)| role.is_link()))
}
