<?xml version="1.0"?>
<opsa-mef name="Cooling-water">
  <label>Two pump trains cool a reactor vessel. Each needs power, which a diesel gives if the grid is lost.</label>
  <define-fault-tree name="Cooling">
    <define-gate name="NoCooling">
      <or>
        <basic-event name="StrainerBlocked"/>
        <and><gate name="TrainA"/><gate name="TrainB"/></and>
        <atleast min="2"><basic-event name="Sensor1"/><basic-event name="Sensor2"/><basic-event name="Sensor3"/></atleast>
      </or>
    </define-gate>
    <define-gate name="TrainA">
      <or><basic-event name="PumpA"/><gate name="NoPower"/></or>
    </define-gate>
    <define-gate name="TrainB">
      <or><basic-event name="PumpB"/><gate name="NoPower"/><house-event name="TrainBOut"/></or>
    </define-gate>
    <define-gate name="NoPower">
      <and><basic-event name="GridLost"/><basic-event name="DieselFails"/></and>
    </define-gate>
  </define-fault-tree>

  <define-CCF-group name="Pumps" model="beta-factor">
    <members><basic-event name="PumpA"/><basic-event name="PumpB"/></members>
    <distribution><parameter name="pumpFails"/></distribution>
    <factor><float value="0.05"/></factor>
  </define-CCF-group>

  <model-data>
    <define-house-event name="TrainBOut"><label>Train B is out for maintenance.</label><constant value="false"/></define-house-event>
    <define-parameter name="pumpFails">
      <lognormal-deviate><float value="4e-3"/><float value="3"/><float value="0.95"/></lognormal-deviate>
    </define-parameter>
    <define-parameter name="sensorRate"><float value="2e-6"/></define-parameter>
    <define-parameter name="testInterval"><float value="2190"/></define-parameter>
    <define-parameter name="sensorFailed">
      <periodic-test>
        <parameter name="sensorRate"/><parameter name="testInterval"/><parameter name="testInterval"/><system-mission-time/>
      </periodic-test>
    </define-parameter>
    <define-basic-event name="Sensor1"><parameter name="sensorFailed"/></define-basic-event>
    <define-basic-event name="Sensor2"><parameter name="sensorFailed"/></define-basic-event>
    <define-basic-event name="Sensor3"><parameter name="sensorFailed"/></define-basic-event>
    <define-basic-event name="DieselFails"><float value="0.02"/></define-basic-event>
    <define-basic-event name="GridLost">
      <GLM><float value="0"/><float value="1e-4"/><float value="0.125"/><system-mission-time/></GLM>
    </define-basic-event>
    <define-basic-event name="StrainerBlocked">
      <Weibull><float value="1e6"/><float value="2"/><float value="0"/><system-mission-time/></Weibull>
    </define-basic-event>
  </model-data>
</opsa-mef>
