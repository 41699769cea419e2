(** The checker of the verdicts on Remark 3.4 and on the open problem, and its soundness. *)

From CrowKimura Require Export ConjectureClaims.
From CrowKimura Require Import Checker LimitChecker TailFacts DecayTests HeldAtThreshold.

(** Hints, none of them trusted: N1 of Corollary B, at the threshold a fittest class that is flat enough for Theorem E,
    and for each rung its bracket and its plans. *)
Record plan := Plan {
  limit_plan : LimitChecker.plan;
  from_N : Z;
  flat_class : option Z;
  rung_plans : list (number * number * list Checker.plan)
}.

Notation Accepted := LimitChecker.Accepted (only parsing).

(** * The open problem *)

Definition is_flat (l : landscape) (mu : number) (a s : Z) : bool :=
  match l with
  | Periodic head period =>
      let r := periodic_values head period in
      let gap j := (r a - r j)%exact in
      (0 <? entries period)%Z &? (a <? entries head)%Z &? (0 <=? s)%Z &?
      (r s =? r a &?
       (r (s + 1)%Z =? r a |? 1 <? exact mu * (rational (s + 1) / gap (s + 1)%Z + rational s / gap (s - 1)%Z)))%exact
  | _ => false
  end.

Lemma is_flat_ok l mu a s :
  is_flat l mu a s = true -> 0 < value mu ->
  let r := fitness_of 0 l in
  peak r a -> threshold r (value mu) -> formulas_defined r (value mu) -> formulas_hold r (value mu).
Proof.
  destruct l as [head period | |]; try easy.
  intros [Hq%Z.ltb_lt [Hh%Z.ltb_lt [Hs%Z.leb_le [top%exact_eq_ok flat]%both_ok]%both_ok]%both_ok]%both_ok.
  intros Hmu r Ha Hc defined. rewrite !periodic_values_ok in top.
  apply (held_at_threshold r _ a _ _ s Ha Hh (periodic_after_head head period Hq)); try easy.
  apply either_ok in flat as [H | H]; [left | right]; passed; now rewrite !periodic_values_ok in H.
Qed.

(** What is left to check of an assertion, if the peak is flat. *)
Definition given_flat (claim : assertion) := match claim with FormulasHold => Phase Critical | _ => claim end.

Definition check_limit l mu a claims (w : plan) : verdict :=
  let run claims := LimitChecker.check l mu (PeakAt a :: claims) (limit_plan w) in
  match flat_class w with
  | None => run claims
  | Some s => if is_flat l mu a s then run (BelowPaperThreshold :: map given_flat claims) else NotHeld
  end.

Lemma check_limit_ok l mu a claims w :
  check_limit l mu a claims w = Accepted -> 0 < value mu /\ peak (fitness_of 0 l) a /\ as_N_grows l mu claims.
Proof.
  assert (run : forall claims,
    LimitChecker.check l mu claims (limit_plan w) = Accepted -> 0 < value mu /\ as_N_grows l mu claims).
  { intros c H. split; [|now apply LimitChecker.check_sound in H]. unfold LimitChecker.check in H.
    destruct exact_lt eqn:E; [now passed | easy]. }
  unfold check_limit. destruct (flat_class w) as [s|]; [destruct is_flat eqn:flat; [|easy]|].
  all: intros (Hmu & fixed & all)%run.
  all: pose proof (all (PeakAt a) (or_introl eq_refl)) as Ha; do 3 (split; [easy|]); intros claim I.
  2: now apply all; right.
  generalize (all (given_flat claim) ltac:(now do 2 right; apply in_map)). destruct claim; try exact (fun H => H).
  intros (mu_c & Hc & critical). destruct (all BelowPaperThreshold ltac:(now right; left)) as (_ & _ & _ & defined).
  cbn [in_phase] in critical. subst mu_c. now apply (is_flat_ok l mu a s).
Qed.

(** * Remark 3.4 *)

Definition failed_bound l mu mu_back a (bounds : list decay_bound) (w : plan) : option decay_bound :=
  match l with
  | Periodic head period =>
      let test := decay_test 200%bigZ (periodic_values head period) (exact mu) (exact mu_back) a (from_N w) in
      find (fun bound => negb (test bound)) bounds
  | _ => hd_error bounds
  end.

Lemma failed_bound_ok l mu mu_back a bounds w :
  0 < value mu -> 0 < value mu_back -> (forall N, fitness_of N l = fitness_of 0 l) -> peak (fitness_of 0 l) a ->
  failed_bound l mu mu_back a bounds w = None -> before_peak l mu mu_back a bounds.
Proof.
  intros Hmu Hnu fixed Ha H. split; [intros N; now rewrite fixed|]. split.
  - intros i Hi eps Heps.
    destruct (early_classes_empty _ _ _ a i Hmu Hnu (fun j Hj => peak_greatest Ha j (proj1 Hj)) Hi eps Heps)
      as [n small].
    exists n. intros N. unfold model_of. rewrite fixed. apply small.
  - intros i constant halves I. destruct l as [head period | |]; [|now destruct bounds ..].
    apply (find_none _ _ H), negb_false_iff in I. unfold model_of. rewrite <- (exact_ok mu), <- (exact_ok mu_back) in *.
    exact (decay_test_ok _ _ _ _ _ _ _ (periodic_values_ok head period) Hmu Hnu _ _ _ I).
Qed.

(** * The ladder *)

Fixpoint check_ladder l mu mu_back (rungs : list rung) (plans : list (number * number * list Checker.plan)) : verdict :=
  match rungs, plans with
  | [], _ => Accepted
  | Rung N _ _ _ :: _, [] => RungFails N
  | Rung N lower upper claims :: rungs, (low, high, plan) :: plans =>
      match Checker.check N l (PerSite mu mu_back) lower upper claims [] low high plan with
      | Checker.Accepted => check_ladder l mu mu_back rungs plans
      | _ => RungFails N
      end
  end.

Lemma check_ladder_ok l mu mu_back rungs :
  forall plans, check_ladder l mu mu_back rungs plans = Accepted -> ladder l mu mu_back rungs.
Proof.
  induction rungs as [|[N lower upper claims] rungs IH];
    [now intros ? _ ? ? ? ? [] | intros [|[[low high] plan] plans]; [easy|]].
  cbn [check_ladder]. destruct Checker.check eqn:H; try easy.
  intros rest%IH ? ? ? ? [[= <- <- <- <-] | I]; [|now apply rest].
  apply (check_sound_without_summaries _ _ _ _ _ _ _ _ _ H).
Qed.

(** The assertions on the limit are about equal rates, whatever [mu_back] is. *)
Definition check l mu mu_back a bounds claims rungs (w : plan) : verdict :=
  if (0 <? exact mu_back)%exact then
    match check_limit l mu a claims w with
    | Accepted =>
        match failed_bound l mu mu_back a bounds w with
        | Some (Decay i _ _) => BoundFails i
        | None => check_ladder l mu mu_back rungs (rung_plans w)
        end
    | other => other
    end
  else BadBackRate.

Theorem check_sound w l mu mu_back a bounds claims rungs :
  check l mu mu_back a bounds claims rungs w = Accepted ->
  before_peak l mu mu_back a bounds /\ as_N_grows l mu claims /\ ladder l mu mu_back rungs.
Proof.
  unfold check. destruct exact_lt eqn:Hnu; [passed | easy]. destruct check_limit eqn:H; try easy.
  apply check_limit_ok in H as (Hmu & Ha & limit). destruct failed_bound as [[]|] eqn:B; [easy|].
  intros ?%check_ladder_ok.
  split; [|easy]. now apply (failed_bound_ok _ _ _ _ _ w Hmu Hnu (proj1 limit)).
Qed.

Lemma check_sound_without_limit w l mu mu_back a bounds rungs :
  check l mu mu_back a bounds [] rungs w = Accepted -> before_peak l mu mu_back a bounds /\ ladder l mu mu_back rungs.
Proof. now intros (? & _ & ?)%check_sound. Qed.
