export * from '../../project/generated-code/value-type.ts';
