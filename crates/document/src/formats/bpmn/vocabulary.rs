//! The words of BPMN 2.0 that are read, or have no bearing on where tokens go.

use crate::formats::xml::{Vocabulary, Words};

pub(super) const TASKS: &str = "task userTask serviceTask sendTask receiveTask scriptTask \
    manualTask businessRuleTask callActivity";
pub(super) const SUBPROCESSES: &str = "subProcess transaction adHocSubProcess";
const ACTIVITY: &str = "default isForCompensation startQuantity completionQuantity";

pub(super) const VOCABULARY: Vocabulary = Vocabulary {
    words: &[
        Words {
            elements: "definitions",
            attributes: "targetNamespace expressionLanguage typeLanguage exporter exporterVersion",
            children: "process+ collaboration+",
        },
        Words {
            elements: "collaboration",
            attributes: "isClosed",
            children: "participant+ messageFlow+",
        },
        Words {
            elements: "participant",
            attributes: "processRef",
            children: "participantMultiplicity",
        },
        Words { elements: "participantMultiplicity", attributes: "minimum maximum", children: "" },
        Words { elements: "messageFlow", attributes: "sourceRef targetRef", children: "" },
        Words {
            elements: "process",
            attributes: "processType isClosed isExecutable definitionalCollaborationRef",
            children: "",
        },
        Words {
            elements: "process subProcess transaction adHocSubProcess",
            attributes: "",
            children: "sequenceFlow+ task+ userTask+ serviceTask+ sendTask+ receiveTask+ \
                scriptTask+ manualTask+ businessRuleTask+ callActivity+ subProcess+ transaction+ \
                adHocSubProcess+ startEvent+ endEvent+ intermediateCatchEvent+ \
                intermediateThrowEvent+ boundaryEvent+ exclusiveGateway+ parallelGateway+ \
                inclusiveGateway+ complexGateway+ eventBasedGateway+",
        },
        Words { elements: TASKS, attributes: ACTIVITY, children: "" },
        Words { elements: SUBPROCESSES, attributes: ACTIVITY, children: "" },
        Words {
            elements: TASKS,
            attributes: "implementation operationRef instantiate scriptFormat calledElement",
            children: "",
        },
        Words {
            elements: SUBPROCESSES,
            attributes: "triggeredByEvent method protocol ordering cancelRemainingInstances",
            children: "completionCondition",
        },
        Words {
            elements: "startEvent endEvent intermediateCatchEvent intermediateThrowEvent boundaryEvent",
            attributes: "isInterrupting parallelMultiple attachedToRef cancelActivity",
            children: "eventDefinitionRef+",
        },
        Words {
            elements: "exclusiveGateway parallelGateway inclusiveGateway complexGateway eventBasedGateway",
            attributes: "gatewayDirection default instantiate eventGatewayType",
            children: "activationCondition",
        },
        Words {
            elements: "sequenceFlow",
            attributes: "sourceRef targetRef isImmediate",
            children: "",
        },
    ],
    closed: "documentation extensionElements extension import BPMNDiagram relationship category \
        categoryValueRef group textAnnotation association laneSet incoming outgoing auditing \
        monitoring supports supportedInterfaceRef interfaceRef endPointRef endPoint partnerEntity \
        partnerRole interface itemDefinition message signal error escalation resource \
        correlationProperty correlationKey correlationSubscription conversation subConversation \
        callConversation conversationLink participantAssociation messageFlowAssociation \
        choreography dataStore dataObject dataObjectReference dataStoreReference property \
        ioSpecification ioBinding dataInput dataOutput inputSet outputSet dataInputAssociation \
        dataOutputAssociation resourceRole performer humanPerformer potentialOwner rendering script \
        globalTask globalUserTask globalManualTask globalScriptTask globalBusinessRuleTask \
        conditionExpression completionCondition activationCondition standardLoopCharacteristics \
        multiInstanceLoopCharacteristics messageEventDefinition timerEventDefinition \
        signalEventDefinition errorEventDefinition escalationEventDefinition cancelEventDefinition \
        compensateEventDefinition conditionalEventDefinition linkEventDefinition \
        terminateEventDefinition",
    attributes: "id name messageRef",
};
